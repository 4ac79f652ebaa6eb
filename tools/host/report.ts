/** Writing diagnostics and other messages to standard error. */
import { CompileError, type Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../../src/support/diagnostics/render.js";
import type { SourceFile } from "../../src/support/source.js";
import { CommandFailure, EXIT_STATUS } from "./failure.js";
import { printError } from "./print.js";

export function renderDiagnostics(
  diagnostics: readonly Diagnostic[],
  sources: readonly SourceFile[],
): string {
  return diagnostics.map((each) => renderDiagnostic(each, sources)).join("\n\n");
}

export function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  sources: readonly SourceFile[],
): void {
  if (diagnostics.length > 0) printError(`${renderDiagnostics(diagnostics, sources)}\n`);
}

export function printNote(message: string): void {
  printError(`rizzo: ${message}\n`);
}

export function printWarning(message: string): void {
  printNote(`warning: ${message}`);
}

/** Runs a stage, and turns its `CompileError` into the failure of the command. */
export function reportingErrors<T>(
  sources: readonly SourceFile[],
  stage: () => T,
  status: number = EXIT_STATUS.error,
): T {
  try {
    return stage();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    throw new CommandFailure(status, renderDiagnostics([error.diagnostic], sources));
  }
}
