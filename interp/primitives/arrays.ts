/** The primitives on arrays, and on the lists that are their shapes and indices. */
import type { ArrayPrimitiveName } from "../../src/ir/primitives.js";
import {
  describeBadIndex,
  describeIndexFault,
  formatVector,
} from "../../src/support/values/arrays.js";
import { checkLive, ProgramError } from "../errors.js";
import {
  allocateArray,
  allocateLike,
  copyElements,
  extentsOf,
  fillElements,
  keepUnique,
  loadElement,
  isUniqueArray,
  makeUnique,
  peekAtElement,
  reuseArray,
  storeElement,
  withExtents,
} from "../heap/arrays.js";
import { createImmortal, createLayout } from "../heap/cell.js";
import type { Cell, Int, Operation, State } from "../model.js";
import { allocate } from "../heap/heap.js";
import { allocateString } from "../heap/strings.js";
import { fromBigInt } from "./int.js";

const NIL = createImmortal(createLayout("data", { name: "Nil" }));
const CONS = createLayout("data", { name: "Cons", tag: 1, reprs: ["int", "ref"] });
const GREATEST_INT = 2n ** 63n - 1n;

function itemsOf(vector: Cell): Int[] {
  const items: Int[] = [];
  for (let cell = vector; ; cell = cell.fields[1] as Cell) {
    checkLive(cell);
    if (cell.fields.length === 0) return items;
    items.push(cell.fields[0] as Int);
  }
}

function shapeOf(state: State, array: Cell, firstAxis: Int): Cell {
  return extentsOf(array)
    .slice(Number(firstAxis))
    .reduceRight((rest, extent) => allocate(state, CONS, [extent, rest]), NIL);
}

function offsetOf(_: State, array: Cell, index: Cell): number {
  const extents = extentsOf(array);
  const items = itemsOf(index);
  const isInside = (item: Int, axis: number): boolean => item >= 0 && item < extents[axis];
  if (items.length !== extents.length || !items.every(isInside)) {
    throw new ProgramError(describeBadIndex(items, extents));
  }
  return items.reduce<number>((offset, item, axis) => {
    return offset * Number(extents[axis]) + Number(item);
  }, 0);
}

function saturated(value: bigint): Int {
  return fromBigInt(value > GREATEST_INT ? GREATEST_INT : value);
}

export const ARRAY_IMPLEMENTATIONS: Readonly<Record<ArrayPrimitiveName, Operation>> = {
  bool_and: (_, a: number, b: number) => a & b,
  int_below: (_, value: Int, limit: Int) => Number(value >= 0 && value < limit),
  size_mul: (_, a: Int, b: Int) => saturated(BigInt(a) * BigInt(b)),
  range_size: (_, from: Int, to: Int) => (to <= from ? 0 : saturated(BigInt(to) - BigInt(from))),

  vector_length: (_, vector: Cell) => itemsOf(vector).length,
  vector_item: (_, vector: Cell, axis: Int) => itemsOf(vector)[Number(axis)] ?? 0,
  vector_text: (state, vector: Cell) => allocateString(state, formatVector(itemsOf(vector))),

  array_rank: (_, array: Cell) => extentsOf(array).length,
  array_extent: (_, array: Cell, axis: Int) => extentsOf(array)[Number(axis)] ?? 0,
  array_length: (_, array: Cell) => {
    checkLive(array);
    return array.fields.length;
  },
  array_shape: shapeOf,
  array_offset: offsetOf,
  array_position: (_, _array: Cell, _index: Cell, offset: Int) => offset,
  array_index_fault: (state, array: Cell, rank: Int) =>
    allocateString(state, describeIndexFault(Number(rank), extentsOf(array))),

  array_alloc_int: (state, length: Int) => allocateArray(state, "int", length),
  array_alloc_float: (state, length: Int) => allocateArray(state, "float", length),
  array_alloc_bool: (state, length: Int) => allocateArray(state, "bool", length),
  array_alloc_ref: (state, length: Int) => allocateArray(state, "ref", length),
  array_alloc_like: allocateLike,
  array_set_rank: (_, array: Cell, rank: Int) =>
    withExtents(array, new Array<Int>(Number(rank)).fill(0)),
  array_set_extent: (_, array: Cell, axis: Int, extent: Int) =>
    withExtents(array, extentsOf(array).with(Number(axis), extent)),

  array_own: (_, array: Cell) => array,
  array_is_unique: (state, array: Cell) => Number(isUniqueArray(state, array)),
  array_reuse: reuseArray,
  array_unique: makeUnique,
  array_known_unique: keepUnique,

  array_load_int: loadElement,
  array_load_float: loadElement,
  array_load_bool: loadElement,
  array_load_ref: loadElement,
  array_peek: peekAtElement,
  array_store_int: storeElement,
  array_store_float: storeElement,
  array_store_bool: storeElement,
  array_store_ref: storeElement,
  array_fill_int: fillElements,
  array_fill_float: fillElements,
  array_fill_bool: fillElements,
  array_fill_ref: fillElements,
  array_copy: copyElements,
};
