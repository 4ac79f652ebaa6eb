/** The slow half of the inlay hints, which compiles the program. */
import { CompileError } from "../../src/support/diagnostics/diagnostic.js";
import { type Annotation, explainProgram } from "../explain/index.js";
import type { SourceFile } from "../../src/support/source.js";
import { type CheckedLibrary, checkProgram } from "../../src/types/check.js";

/** Empty if the program cannot be compiled. */
export function explainSources(
  files: readonly SourceFile[],
  library: CheckedLibrary,
): Annotation[] {
  const { program } = checkProgram(files, library, { needsEntry: true });
  if (program === undefined) return [];
  try {
    return explainProgram(program, { level: 2 });
  } catch (error) {
    if (error instanceof CompileError) return [];
    throw error;
  }
}
