/** Data built from the root down, for recursion under a constructor. Nothing here is counted. */
import { checkShape, faultOn } from "../errors.js";
import { UNSET } from "./cell.js";
import type { Cell, Layout, Value } from "./cell.js";

export interface Hole {
  readonly root: Value;
  /** The cell whose field `index` is unset; nothing while the hole is the root. */
  readonly last: Cell | undefined;
  readonly index: number;
}

export const OPEN_HOLE: Hole = { root: UNSET, last: undefined, index: 0 };

export function linkHole(hole: Hole, cell: Cell, layout: Layout, index: number): Hole {
  checkShape(cell, layout);
  if (cell.count !== 1) throw faultOn("false claim", cell, "goes in a hole, but is not unique");
  return { root: closeHole(hole, cell), last: cell, index };
}

/** Returns the root. */
export function closeHole(hole: Hole, value: Value): Value {
  const { last, index } = hole;
  if (last === undefined) return value;
  if (last.freedAt !== undefined) throw faultOn("use after free", last);
  if (last.fields[index] !== UNSET) {
    throw faultOn("false claim", last, `has a hole in field ${index}, but the field is set`);
  }
  last.fields[index] = value;
  return hole.root;
}
