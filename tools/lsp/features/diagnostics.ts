import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import type { Diagnostic as Finding } from "../../../src/support/diagnostics/diagnostic.js";
import type { Analysis } from "../analysis.js";

const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning };

export function diagnosticsOf(
  analysis: Analysis,
  path: string,
  limitErrors: readonly Finding[],
): Diagnostic[] {
  return [...analysis.diagnostics, ...limitErrors]
    .filter(({ span }) => span.file === path)
    .sort((one, other) => one.span.start - other.span.start)
    .map(({ severity, span, message, hint }) => ({
      range: analysis.rangeOf(span),
      severity: SEVERITIES[severity],
      source: "rizzo",
      message: hint === undefined ? message : `${message}\nhint: ${hint}`,
    }));
}
