/** Runs each mutated program that a checker accepts, under a step limit. */
import { parseScript } from "../../src/events/script.js";
import { createScriptedWorld } from "../../src/events/scripted.js";
import { memo } from "../../src/support/memo.js";
import type { productivity } from "../../src/termination/index.js";
import { standardLibrary } from "../../src/types/testing.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { decodeLibrary, encodeLibrary } from "../../tools/driver/stored-library.js";
import { evaluateProgram } from "../../verify/evaluator/index.js";
import { mutant } from "./mutants.js";

export type Checker = typeof productivity;

export interface Tally {
  accepted: number;
  refused: number;
  /** The first seed whose program was accepted and did not end. The attack stops there. */
  wronglyAccepted?: number;
}

class StepLimit extends Error {}

const library = decodeLibrary(new TextEncoder().encode(encodeLibrary(standardLibrary())));
const script = parseScript({ path: "two.events", text: "console a\nconsole b\n" });
const programs = new Map<number, TypedProgram>();

function programOf(seed: number): TypedProgram {
  return memo(programs, seed, () => {
    const text = mutant(seed);
    const { program, diagnostics } = library.check([{ path: "mutant.rizz", text }], {
      needsEntry: true,
    });
    if (program) return program;
    throw new Error(`seed ${seed} does not compile: ${diagnostics[0].message}\n${text}`);
  });
}

/** The evaluator pauses for breath after a million steps, and that is the limit. */
async function ends(program: TypedProgram): Promise<boolean> {
  const world = createScriptedWorld(script, { usesKeyboard: false, write: () => undefined });
  const breathe = (): never => {
    throw new StepLimit();
  };
  try {
    await evaluateProgram(program, { ...world, breathe });
    return true;
  } catch (error) {
    if (error instanceof StepLimit) return false;
    throw error;
  }
}

export async function attack(check: Checker, count: number): Promise<Tally> {
  const tally: Tally = { accepted: 0, refused: 0 };
  for (let seed = 1; seed <= count; seed++) {
    const program = programOf(seed);
    if (check(program).errors.length > 0) tally.refused++;
    else if (await ends(program)) tally.accepted++;
    else return { ...tally, wronglyAccepted: seed };
  }
  return tally;
}
