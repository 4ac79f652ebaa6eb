/** The slow half of the inlay hints, which compiles the program. */
import { type Annotation, explainProgram } from "../explain/index.js";
import type { SourceFile } from "../../src/support/source.js";
import type { Driver } from "../driver/driver.js";
import { Rejection } from "../driver/errors.js";
import { afterChecking } from "../driver/program.js";

/** Empty if the program cannot be compiled. */
export function explainSources(files: readonly SourceFile[], driver: Driver): Annotation[] {
  const checked = driver.checkDecoded(files, { needsEntry: true });
  try {
    return afterChecking(checked, (typed) => explainProgram(typed, { level: 2 }));
  } catch (error) {
    if (error instanceof Rejection) return [];
    throw error;
  }
}
