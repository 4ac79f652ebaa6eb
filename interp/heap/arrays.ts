/** Arrays: the section of that name in `docs/machine.md`. A cell's fields are the elements. */
import type { ElementKind } from "../../src/ir/primitives.js";
import { checkLive, MachineFault } from "../errors.js";
import type { Cell, Int, Layout, Pool, State, Value } from "../model.js";
import { COSTS, spend } from "./budget.js";
import { createLayout, UNSET } from "./cell.js";
import { allocate, charge, drop, inc, reclaim } from "./heap.js";
import { chargeOfElements, isArrayOfReferences, isReactive } from "./pool.js";

const MOST_RECLAIMED = 8;

/** An unset element passes for an array of rank 0. */
function checkArray(array: Cell): void {
  checkLive(array);
  const { extents, kind } = array.layout;
  if (extents !== undefined || array === UNSET) return;
  throw new MachineFault("wrong shape", `a ${kind} is used as an array`, array);
}

export function extentsOf(array: Cell): readonly Int[] {
  checkArray(array);
  return array.layout.extents ?? [];
}

export function withExtents(array: Cell, extents: readonly Int[]): Cell {
  claimUnique(array);
  array.layout = createLayout("array", { ...array.layout, extents });
  return array;
}

/** An array first reclaims as often as it will itself need reclaiming, so garbage cannot pile up. */
function pay(state: State, { cellWords }: Pool, layout: Layout, length: number): void {
  let unpaid = isArrayOfReferences(layout) ? length : 0;
  while (unpaid > cellWords && reclaim(state)) unpaid -= cellWords;
  charge(state, chargeOfElements(layout, length));
}

function allocateUnfilled(state: State, layout: Layout, length: Int): Cell {
  if (state.pool !== undefined) pay(state, state.pool, layout, Number(length));
  // The budget is asked first, since the engine could not even try to hold some lengths.
  const bytes = COSTS.field * Number(length);
  spend(state, bytes);
  spend(state, -bytes);
  const blank = layout.reprs[0] === "ref" ? UNSET : 0;
  const array = allocate(state, layout, new Array<Value>(Number(length)).fill(blank));
  state.counters.arrayAllocs++;
  return array;
}

export function allocateArray(state: State, kind: ElementKind, length: Int): Cell {
  const reprs = [kind === "bool" ? "int" : kind] as const;
  const layout = createLayout("array", { name: kind, reprs, extents: [length] });
  return allocateUnfilled(state, layout, length);
}

export function allocateLike(state: State, original: Cell): Cell {
  checkArray(original);
  const array = allocateUnfilled(state, original.layout, original.fields.length);
  state.counters.arrayCopies++;
  return array;
}

function claimUnique(array: Cell): void {
  checkArray(array);
  if (array.count !== 1) throw new MachineFault("false claim", "the array is shared", array);
}

export function reuseArray(state: State, array: Cell): Cell {
  claimUnique(array);
  inc(state, array);
  state.counters.reuses++;
  state.host.observer?.("reuse", array, state);
  return array;
}

/** What `array_unique` becomes where the pipeline has proved that it copies nothing. */
export function keepUnique(_: State, array: Cell): Cell {
  claimUnique(array);
  return array;
}

/** A cell that died a moment ago must not cost a copy of the array, so a few are reclaimed. */
export function isUniqueArray(state: State, array: Cell): boolean {
  for (let left = MOST_RECLAIMED; left > 0 && array.count !== 1; left--) reclaim(state);
  return array.count === 1;
}

export function makeUnique(state: State, array: Cell): Cell {
  if (isUniqueArray(state, array)) return array;
  const copy = copyElements(state, allocateLike(state, array), 0, array, 0, array.fields.length);
  drop(state, array);
  return copy;
}

function checkedOffset(array: Cell, offset: Int): number {
  if (typeof offset === "number" && offset >= 0 && offset < array.fields.length) return offset;
  checkLive(array);
  throw new MachineFault("false claim", `the offset ${offset} is outside its array`, array);
}

export function peekAtElement(_: State, array: Cell, offset: Int): Value {
  const element = array.fields[checkedOffset(array, offset)];
  if (element === UNSET) throw new MachineFault("false claim", "the element is unset", array);
  return element;
}

export function loadElement(state: State, array: Cell, offset: Int): Value {
  const element = peekAtElement(state, array, offset);
  inc(state, element);
  return element;
}

export function storeElement(state: State, array: Cell, offset: Int, value: Value): Cell {
  const at = checkedOffset(array, offset);
  const old = array.fields[at];
  array.fields[at] = value;
  if (isReactive(value)) array.reactive = true;
  drop(state, old);
  return array;
}

export function fillElements(
  state: State,
  array: Cell,
  start: Int,
  count: Int,
  value: Value,
): Cell {
  for (let done = 0; done < count; done++) {
    inc(state, value);
    storeElement(state, array, Number(start) + done, value);
  }
  return array;
}

export function copyElements(
  state: State,
  array: Cell,
  start: Int,
  source: Cell,
  from: Int,
  count: Int,
): Cell {
  for (let done = 0; done < count; done++) {
    const element = loadElement(state, source, Number(from) + done);
    storeElement(state, array, Number(start) + done, element);
  }
  return array;
}
