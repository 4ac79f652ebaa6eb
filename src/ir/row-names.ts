/**
 * The primitives that call or open a row. One for a row that the program declares itself spells the
 * row's types, as in `call_ff_f_pow`, so every pass and a `.rcir` file know the row by the name alone.
 */
import { memo } from "../support/memo.js";
import { type CallRow, type ChannelRow, LIBRARY_OUTSIDE, OPENED_CHANNELS } from "./outside.js";
import { OUTSIDE_TYPES, type OutsideType } from "./outside.js";

export type Row = CallRow | ChannelRow;
export type RowPrimitiveName = `call_${string}` | `open_${string}`;

/** A type is spelt by its first letter. */
const FOREIGN_NAME = /^(call|open)_([uifbsh]*)_([uifbsh])_(\w+)$/;
const ANY_NUMBER = { least: 0n, most: 2n ** 63n - 1n };

export function isCallRow(row: Row): row is CallRow {
  return "params" in row;
}

export function primitiveNameOf(row: Row): RowPrimitiveName {
  const [verb, params, result] = isCallRow(row)
    ? (["call", row.params, row.result] as const)
    : (["open", row.argument ? ["int"] : [], row.value] as const);
  if (row.feature !== "foreign") return `${verb}_${row.name}`;
  return `${verb}_${params.map((type) => type[0]).join("")}_${result[0]}_${row.name}`;
}

const LIBRARY_ROWS = [...LIBRARY_OUTSIDE.calls.filter((row) => row.feature), ...OPENED_CHANNELS];

/** One name always gives one object, since rows are compared by identity. */
const rows = new Map<string, Row>(LIBRARY_ROWS.map((row) => [primitiveNameOf(row), row]));

function typeOfLetter(letter: string): OutsideType {
  return OUTSIDE_TYPES.find((type) => type.startsWith(letter))!;
}

export function rowOfPrimitive(primitive: string): Row | undefined {
  const spelt = FOREIGN_NAME.exec(primitive);
  if (spelt === null) return rows.get(primitive);
  const [, verb, params, result, name] = spelt;
  if (verb === "open" && params !== "" && params !== "i") return undefined;
  return memo(rows, primitive, (): Row => {
    const shared = { name, feature: "foreign" } as const;
    return verb === "call"
      ? { ...shared, params: [...params].map(typeOfLetter), result: typeOfLetter(result) }
      : { ...shared, value: typeOfLetter(result), argument: params ? ANY_NUMBER : undefined };
  });
}
