/** Which rows of the outside a program holds. */
import { surveyOf } from "./call-graph.js";
import type { IrFunction } from "../ir.js";
import { type CallRow, type ChannelRow, LIBRARY_OUTSIDE, type Outside } from "../outside.js";
import { PRIMITIVES, type Primitive } from "../primitives.js";
import { isCallRow } from "../row-names.js";

/** The rows that are named, and those that the functions' primitives rest on. */
export function heldRows(
  functions: readonly IrFunction[],
  named: Iterable<CallRow | ChannelRow>,
): Outside {
  const held = new Set(named);
  for (const fn of functions) {
    for (const name of surveyOf(fn).primitives) {
      const primitive: Primitive = PRIMITIVES[name];
      primitive.rows?.forEach((row) => held.add(row));
    }
  }
  const foreign = [...held]
    .filter((row) => row.feature === "foreign")
    .sort((left, right) => (left.name < right.name ? -1 : 1));
  const rows = [...LIBRARY_OUTSIDE.calls, ...LIBRARY_OUTSIDE.channels, ...foreign].filter((row) =>
    held.has(row),
  );
  return {
    calls: rows.filter(isCallRow),
    channels: rows.filter((row): row is ChannelRow => !isCallRow(row)),
  };
}
