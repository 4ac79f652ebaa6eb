/** Data built from the root down, for recursion under a constructor. Nothing here is counted. */
import { checkShape, faultOn } from "../errors.js";
import { UNSET } from "./cell.js";
import { isReactive } from "./pool.js";
import type { Cell, Hole, Layout, State, Value } from "../model.js";

export const OPEN_HOLE: Hole = { root: UNSET, last: undefined, index: 0, undecided: undefined };

export function linkHole(
  state: State,
  hole: Hole,
  cell: Cell,
  layout: Layout,
  index: number,
): Hole {
  checkShape(cell, layout);
  if (cell.count !== 1) throw faultOn("false claim", cell, "goes in a hole, but is not unique");
  const isDecided = state.pool === undefined || cell.reactive;
  const undecided = isDecided ? undefined : { cell, above: hole.undecided };
  return { root: closeHole(hole, cell), last: cell, index, undecided };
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
  if (isReactive(value)) {
    for (let link = hole.undecided; link !== undefined; link = link.above) {
      link.cell.reactive = true;
    }
  }
  return hole.root;
}
