/** The slow work of the server, which compiles the program. */
import { loweringErrors } from "../../src/lower/limits.js";
import type { Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import { type Annotation, explainProgram } from "../explain/index.js";
import type { CheckedSources } from "../driver/driver.js";
import { Rejection } from "../driver/errors.js";
import { afterChecking } from "../driver/program.js";

export function limitErrorsOf({ program }: CheckedSources): Diagnostic[] {
  return program ? loweringErrors(program) : [];
}

/** Empty if the program cannot be compiled. */
export function explainSources(checked: CheckedSources): Annotation[] {
  try {
    return afterChecking(checked, (typed) => explainProgram(typed, { level: 2 }));
  } catch (error) {
    if (error instanceof Rejection) return [];
    throw error;
  }
}
