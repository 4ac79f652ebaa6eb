/** Joins a program's `@extern` declarations to its rows. */
import type { Outside } from "../ir/outside.js";
import { isCallRow, type Row, rowOfPrimitive } from "../ir/row-names.js";
import { CompileError } from "../support/diagnostics/diagnostic.js";
import { memo } from "../support/memo.js";
import type { TypedProgram } from "../types/typed.js";

/** C has one `rizzo_send_NAME` for a name, whichever modules declare the channel. */
function checkChannels({ definitions }: TypedProgram): void {
  const rows = new Map<string, Row>();
  for (const { attributes, value, binder } of definitions) {
    if (!attributes.includes("@extern") || value.kind !== "intrinsic") continue;
    const row = rowOfPrimitive(value.name);
    if (row === undefined || isCallRow(row) || memo(rows, row.name, () => row) === row) continue;
    const message = `the channel \`${row.name}\` is declared elsewhere with another type`;
    throw new CompileError(binder.span, message, "give both one type, or rename one");
  }
}

export function withDeclarations(outside: Outside, typed: TypedProgram): Outside {
  checkChannels(typed);
  const declared = typed.definitions.flatMap(({ foreign }) => foreign ?? []);
  return declared.length === 0 ? outside : { ...outside, declared };
}
