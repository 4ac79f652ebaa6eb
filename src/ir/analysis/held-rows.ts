/** Which rows of the outside a program holds. */
import { surveyOf } from "./call-graph.js";
import type { IrFunction } from "../ir.js";
import { type CallRow, type ChannelRow, LIBRARY_OUTSIDE, type Outside } from "../outside.js";
import { PRIMITIVES, type Primitive } from "../primitives.js";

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
  return {
    calls: LIBRARY_OUTSIDE.calls.filter((row) => held.has(row)),
    channels: LIBRARY_OUTSIDE.channels.filter((row) => held.has(row)),
  };
}
