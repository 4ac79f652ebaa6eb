/** Allocation and counting: the table "Cells and counts" of `docs/machine.md`. */
import { checkLive, faultOn } from "../errors.js";
import { closeChannel } from "../signals/channels.js";
import { retireSignal } from "../signals/scheduler.js";
import type { State } from "../state.js";
import { COSTS, priceCell } from "./budget.js";
import { createCell, FREED, isReference, NO_FIELDS } from "./cell.js";
import type { Cell, Layout, Value } from "./cell.js";

export function allocate(state: State, layout: Layout, fields: Value[]): Cell {
  const { counters, newest } = state;
  const cell = createCell(counters.allocs++, layout, fields, state.op);
  cell.older = newest;
  if (newest !== undefined) newest.newer = cell;
  state.newest = cell;
  if (++counters.liveAtExit > counters.peakLive) counters.peakLive = counters.liveAtExit;
  priceCell(state, cell, COSTS.cell + COSTS.field * fields.length);
  state.host.observer?.("alloc", cell, state);
  return cell;
}

export function inc(state: State, value: Value): void {
  if (!isReference(value)) return;
  if (value.count > 0) {
    value.count++;
    state.counters.incs++;
    state.host.observer?.("inc", value, state);
  } else {
    checkLive(value);
  }
}

export function drop(state: State, value: Value): void {
  if (isReference(value) && lower(state, value)) destroy(state, value);
}

/** Returns whether the count reached 0. */
function lower(state: State, cell: Cell): boolean {
  if (cell.count <= 0) {
    if (cell.count === FREED) throw faultOn("double free", cell);
    return false;
  }
  cell.count--;
  state.counters.decs++;
  state.host.observer?.("dec", cell, state);
  return cell.count === 0;
}

function destroy(state: State, first: Cell): void {
  const { dying, counters } = state;
  let released = 0;
  for (let cell: Cell | undefined = first; cell !== undefined; cell = dying.pop()) {
    if (cell.freedAt !== undefined) throw faultOn("double free", cell);
    const { fields } = cell;
    free(state, cell);
    released++;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      if (isReference(field) && lower(state, field)) dying.push(field);
    }
  }
  if (released > counters.maxRelease) counters.maxRelease = released;
}

/** Frees a unique cell whose fields have moved elsewhere. */
export function discard(state: State, cell: Cell): void {
  lower(state, cell);
  free(state, cell);
  if (state.counters.maxRelease === 0) state.counters.maxRelease = 1;
}

function free(state: State, cell: Cell): void {
  const { counters } = state;
  const { older, newer } = cell;
  counters.frees++;
  counters.liveAtExit--;
  state.freeBytes += cell.bytes;
  state.host.observer?.("free", cell, state);
  if (cell.node !== undefined) retireSignal(state, cell);
  else if (cell.layout.kind === "channel") closeChannel(state, cell);

  if (older !== undefined) older.newer = newer;
  if (newer !== undefined) newer.older = older;
  else state.newest = older;
  // A dangling reference keeps the husk, to name it in a fault, but nothing behind it.
  cell.older = cell.newer = undefined;
  cell.fields = NO_FIELDS;
  cell.text = "";
  cell.freedAt = state.op;
}

/** Consumes the cell, and gives its fields, all owned. */
export function open(state: State, cell: Cell): readonly Value[] {
  checkLive(cell);
  const { fields } = cell;
  if (cell.count === 1) {
    discard(state, cell);
  } else {
    for (let index = 0; index < fields.length; index++) inc(state, fields[index]);
    drop(state, cell);
  }
  return fields;
}

/** By allocation number. */
export function liveCells(state: State): Cell[] {
  const cells: Cell[] = [];
  for (let cell = state.newest; cell !== undefined; cell = cell.older) cells.push(cell);
  return cells.reverse();
}
