/** What `rizzo check` found, as plain data. `docs/command.md` documents the fields. */
import type { Diagnostic, Place, Span } from "../../src/support/diagnostics/diagnostic.js";
import type { SourceFile } from "../../src/support/source.js";
import { isUsers } from "../../src/support/symbols.js";
import { printType } from "../../src/types/print.js";
import type { CheckedSources } from "./driver.js";

export interface ListedDiagnostic extends Place, Omit<Diagnostic, "span"> {
  readonly endLine: number;
  readonly endColumn: number;
}

export interface ListedType extends Place {
  readonly name: string;
  readonly type: string;
}

function placeOf({ file, line, column }: Span): Place {
  return { file, line, column };
}

function endOf(span: Span, sources: readonly SourceFile[]): { endLine: number; endColumn: number } {
  const text = sources.find((source) => source.path === span.file)?.text ?? "";
  const lines = text.slice(span.start, span.end).split("\n");
  const firstColumn = lines.length === 1 ? span.column : 1;
  return {
    endLine: span.line + lines.length - 1,
    endColumn: firstColumn + [...lines[lines.length - 1]].length,
  };
}

export function listDiagnostics({ diagnostics, sources }: CheckedSources): ListedDiagnostic[] {
  return diagnostics.map(({ severity, span, message, hint }) => {
    return { severity, ...placeOf(span), ...endOf(span, sources), message, hint };
  });
}

/** The user's named definitions, in source order. */
export function listTypes({ program, sources }: CheckedSources): ListedType[] {
  const fileIndex = (span: Span): number => sources.findIndex(({ path }) => path === span.file);
  return (program?.definitions ?? [])
    .filter((definition) => isUsers(definition) && definition.symbol.name !== "_")
    .map(({ binder }) => binder)
    .sort((a, b) => fileIndex(a.span) - fileIndex(b.span) || a.span.start - b.span.start)
    .map(({ name, type, span }) => ({ name, type: printType(type), ...placeOf(span) }));
}
