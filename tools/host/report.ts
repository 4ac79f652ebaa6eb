/** Writing diagnostics and other messages to standard error. */
import type { Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import type { SourceFile } from "../../src/support/source.js";
import { renderDiagnostics } from "../driver/errors.js";
import { printError } from "./print.js";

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
