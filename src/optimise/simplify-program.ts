/** Simplifying and specialising feed each other, so they take turns until both are done. */
import type { Program } from "../ir/ir.js";
import { type Specialisations, specialiseArguments } from "./specialise/arguments.js";
import type { Switches } from "./switches.js";
import { tidyProgram } from "./tidy.js";

const MAX_ROUNDS = 5;

export function simplifyProgram(original: Program, switches: Switches, ceiling: number): Program {
  const made: Specialisations = new Map();
  let program = tidyProgram(original, switches, ceiling);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const specialised = specialiseArguments(program, switches, made, ceiling);
    if (specialised === program) break;
    program = tidyProgram(specialised, switches, ceiling);
  }
  return program;
}
