/** How the driver fails. Each tool words these in its own way. */
import { CompileError, type Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../../src/support/diagnostics/render.js";
import type { SourceFile } from "../../src/support/source.js";

/** A path that cannot be used. It has no place in a source file. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function renderDiagnostics(
  diagnostics: readonly Diagnostic[],
  sources: readonly SourceFile[],
): string {
  return diagnostics.map((each) => renderDiagnostic(each, sources)).join("\n\n");
}

/** Text that has errors. The message shows each diagnostic with its line. */
export class Rejection extends Error {
  constructor(
    readonly diagnostics: readonly Diagnostic[],
    sources: readonly SourceFile[],
  ) {
    super(renderDiagnostics(diagnostics, sources));
  }
}

/** Runs a stage on these sources, and turns its `CompileError` into a `Rejection`. */
export function rejecting<T>(sources: readonly SourceFile[], stage: () => T): T {
  try {
    return stage();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    throw new Rejection([error.diagnostic], sources);
  }
}
