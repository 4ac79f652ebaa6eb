/** Allocation and counting: the table "Cells and counts" of `docs/machine.md`. */
import { describeExhaustedPool } from "../../src/ir/memory.js";
import { checkLive, Exhausted, faultOn } from "../errors.js";
import { closeChannel } from "../signals/channels.js";
import { retireSignal } from "../signals/scheduler.js";
import type { Cell, Layout, Pool, State, Value } from "../model.js";
import { COSTS, priceCell } from "./budget.js";
import { createCell, FREED, isReference, NO_FIELDS, UNSET } from "./cell.js";
import { chargeOf, diesLazily, noteReactivity, refund } from "./pool.js";

export function allocate(state: State, layout: Layout, fields: Value[]): Cell {
  const { counters, pool } = state;
  if (pool !== undefined) {
    reclaim(state);
    charge(state, chargeOf(pool, layout));
  }
  const { newest } = state;
  const cell = createCell(counters.allocs++, layout, fields, state.op);
  if (pool !== undefined) noteReactivity(cell);
  cell.older = newest;
  if (newest !== undefined) newest.newer = cell;
  state.newest = cell;
  if (++counters.liveAtExit > counters.peakLive) counters.peakLive = counters.liveAtExit;
  priceCell(state, cell, COSTS.cell + COSTS.field * fields.length);
  state.host.observer?.("alloc", cell, state);
  return cell;
}

/** Counts bytes against the heap limit, once enough is reclaimed for them to fit. */
export function charge(state: State, bytes: number): void {
  const { pool } = state;
  if (pool === undefined) return;
  while (bytes > pool.bytesLeft) {
    if (!reclaim(state)) throw new Exhausted(describeExhaustedPool(pool.heapLimit));
  }
  pool.bytesLeft -= bytes;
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
  if (isReference(value) && diesNow(state, value)) destroy(state, value);
}

/** Lowers the count, and returns whether the cell must now be destroyed. */
function diesNow(state: State, cell: Cell): boolean {
  return lower(state, cell) && !postpone(state, cell);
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

/** Puts a dead cell on the free list with its fields, if it may wait there. */
function postpone(state: State, cell: Cell): boolean {
  if (state.pool === undefined || !diesLazily(cell)) return false;
  if (cell.freedAt !== undefined) throw faultOn("double free", cell);
  cell.freedAt = state.op;
  state.pool.freeList.push(cell);
  return true;
}

/** Works on the top of the free list. Returns whether there was any. */
export function reclaim(state: State): boolean {
  const { pool } = state;
  if (pool === undefined || pool.freeList.length === 0) return false;
  if (pool.freeList.at(-1)!.layout.kind === "array") reclaimElements(state, pool);
  const top = pool.freeList.at(-1);
  if (top !== undefined && top.layout.kind !== "array") reclaimPooled(state, pool);
  return true;
}

/** Drops the last few elements that the array on top still holds. It stays until it holds none. */
function reclaimElements(state: State, { freeList, undropped, cellWords }: Pool): void {
  const { counters } = state;
  const array = freeList.at(-1)!;
  const { fields, freedAt } = array;
  const freesBefore = counters.frees;
  const end = undropped.get(array) ?? fields.length;
  const start = Math.max(0, end - cellWords);
  undropped.set(array, start);
  if (start === 0) freeList.pop();
  for (let index = start; index < end; index++) {
    const element = fields[index];
    fields[index] = UNSET;
    drop(state, element);
  }
  if (start === 0) {
    undropped.delete(array);
    free(state, array);
    array.freedAt = freedAt;
  }
  counters.maxRelease = Math.max(counters.maxRelease, counters.frees - freesBefore);
}

function reclaimPooled(state: State, { freeList }: Pool): void {
  const cell = freeList.pop()!;
  const { counters } = state;
  const { fields, freedAt } = cell;
  const freesBefore = counters.frees;
  free(state, cell);
  cell.freedAt = freedAt;
  for (let index = 0; index < fields.length; index++) drop(state, fields[index]);
  counters.maxRelease = Math.max(counters.maxRelease, counters.frees - freesBefore);
}

/** Leaves the heap as the eager mode would have it. */
export function drainFreeList(state: State): void {
  while (reclaim(state));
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
      if (isReference(field) && diesNow(state, field)) dying.push(field);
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
  if (state.pool !== undefined) refund(state.pool, cell);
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

/** By allocation number. Those on the free list are among them, with count 0. */
export function liveCells(state: State): Cell[] {
  const cells: Cell[] = [];
  for (let cell = state.newest; cell !== undefined; cell = cell.older) cells.push(cell);
  return cells.reverse();
}
