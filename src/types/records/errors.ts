/** What is wrong with the fields that a use names, and what to do about it. */
import type { RecordEntry } from "../../resolve/names.js";
import { indexOfField, type Label, ownersNearestFirst } from "../../resolve/record-table.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { nearestName } from "../../support/diagnostics/suggest.js";
import { abbreviate } from "../../support/diagnostics/wording.js";
import type { FieldUse } from "./choose.js";

export interface Problem {
  readonly span: Span;
  readonly message: string;
  readonly hint: string;
}

const LONGEST_LIST = 200;

function quoted(names: readonly string[]): string {
  const all = names.map((name) => `\`${name}\``);
  const last = all.pop() ?? "";
  return abbreviate(all.length === 0 ? last : `${all.join(", ")} and ${last}`, LONGEST_LIST);
}

function fieldNames(record: RecordEntry): string[] {
  return record.labels.map(({ symbol }) => symbol.name);
}

function opaque({ symbol }: RecordEntry, { span }: Label): Problem {
  const owner = symbol.home.file ?? "the library";
  const message = `the type \`${symbol.name}\` is opaque, so its fields are hidden outside ${owner}`;
  return { span, message, hint: "use the functions that its module gives" };
}

/** `whole` is the span of the use. */
export function fieldProblem(use: FieldUse, record: RecordEntry, whole: Span): Problem | undefined {
  const [first] = use.labels;
  if (first.table.isHidden(record)) return opaque(record, first);
  const given = new Set(use.labels.map(({ name }) => name));
  const absent = fieldNames(record).filter((name) => !given.has(name));
  const foreign = use.labels.find(({ name }) => indexOfField(record, name) < 0);
  if (foreign !== undefined) return foreignField(foreign, record, absent);
  if (!use.isWhole || absent.length === 0) return undefined;
  const noun = absent.length === 1 ? "field" : "fields";
  const additions = abbreviate(absent.map((name) => `${name} = …`).join(", "), LONGEST_LIST);
  return {
    span: whole,
    message: `this \`${record.symbol.name}\` is missing the ${noun} ${quoted(absent)}`,
    hint: `add \`${additions}\`, or start from another record, as in \`{ old with ${first.name} = … }\``,
  };
}

function foreignField(label: Label, record: RecordEntry, absent: readonly string[]): Problem {
  const { name, span } = label;
  const message = `the record \`${record.symbol.name}\` has no field \`${abbreviate(name)}\``;
  const owner = ownersNearestFirst(label).at(0);
  const meant = nearestName(name, absent);
  if (meant !== undefined) return { span, message, hint: `did you mean \`${meant}\`?` };
  const has = `\`${record.symbol.name}\` has ${quoted(fieldNames(record))}`;
  const hint =
    owner === undefined
      ? `${has}; use one of those, or add the field to the type`
      : `\`${name}\` is a field of \`${owner.symbol.name}\`, but ${has}`;
  return { span, message, hint };
}

/** For a use whose type is open, and none of whose fields any record has. */
export function unknownField(label: Label): Problem {
  const { name, span, table } = label;
  const hidden = table.all().find((record) => indexOfField(record, name) >= 0);
  if (hidden !== undefined) return opaque(hidden, label);
  const meant = nearestName(name, table.fieldNames());
  const hint =
    meant === undefined
      ? `declare a record that has it, as in \`type Name = { ${abbreviate(name)} : Int }\``
      : `did you mean \`${meant}\`?`;
  return { span, message: `no record has a field \`${abbreviate(name)}\``, hint };
}

export function notARecord(label: Label, printedType: string): Problem {
  const owner = ownersNearestFirst(label).at(0);
  const name = abbreviate(label.name);
  const hint =
    owner === undefined
      ? `only a record has fields; if \`${name}\` is a function, write it before its argument`
      : `\`${name}\` is a field of \`${owner.symbol.name}\`; a \`match\` takes other types apart`;
  const message = `the type ${printedType} is not a record, so it has no field \`${name}\``;
  return { span: label.span, message, hint };
}
