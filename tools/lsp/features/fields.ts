/** What the editor's features need to know of the fields of records. */
import type { Token } from "../../../grammar/lexer.js";
import type { Cursor } from "../analysis.js";
import type { Entity } from "../entities.js";
import type { Occurrence } from "../names.js";

/** They stand in for the name that is being typed: in a read, and in the path of an update. */
const PROBES = ["_field", "_field = 0"];

/** The fields that may stand from `start` to `end`. Undefined unless that is after a value's dot. */
export function fieldsAfterDot(
  { analysis, path }: Cursor,
  { start, end }: { readonly start: number; readonly end: number },
  tokens: readonly Token[],
): Entity[] | undefined {
  const dot = tokens.findIndex((token) => token.text === "." && token.end === start);
  if (dot < 1 || tokens[dot - 1].type === "capitalised") return undefined;
  for (const probe of PROBES) {
    const { names } = analysis.withTexts(({ path: other, text }) =>
      other === path ? `${text.slice(0, start)}${probe}${text.slice(end)}` : text,
    );
    const labels = names
      .at(path, start)
      ?.field?.records()
      .flatMap((record) => record.labels);
    if (labels !== undefined) return labels.flatMap(({ symbol }) => names.entityOf(symbol) ?? []);
  }
  return [];
}

/** In `{ x }` the name is both a field and a variable, so renaming either must write out both. */
export function renamedText({ name, field, isPun }: Occurrence, newName: string): string {
  if (!isPun) return newName;
  return field === undefined ? `${name} = ${newName}` : `${newName} = ${name}`;
}
