/** For the tools that check a program without building it. */
import { CompileError, type Diagnostic } from "../support/diagnostics/diagnostic.js";
import type { TypedProgram } from "../types/typed.js";
import { lowerProgram } from "./lower.js";

/** The limit that building the program would pass, if any. Without an entry nothing is built. */
export function loweringErrors(typed: TypedProgram): Diagnostic[] {
  try {
    if (typed.main) lowerProgram(typed);
    return [];
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return [error.diagnostic];
  }
}
