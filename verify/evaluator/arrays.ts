/** Shapes and indices, and the built-in functions on arrays. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import {
  MAX_ARRAY_LENGTH,
  describeBadIndex,
  formatVector,
} from "../../src/support/values/arrays.js";
import { ArrayValue } from "./array-value.js";
import { asInt, asKind, Failure, listItems, type Value } from "./values.js";

export type Vector = readonly bigint[];

export interface ArrayContext {
  readonly site: Span;
  list(items: readonly Value[]): Value;
}

/** What the engine can hold in one array. */
const MAX_HELD_LENGTH = 2n ** 27n;

export function asArray(value: Value): ArrayValue {
  return asKind(value, "array");
}

export function asVector(value: Value): Vector {
  return listItems(asKind(value, "data")).map(asInt);
}

export function product(shape: Vector): bigint {
  return shape.reduce((size, extent) => size * extent, 1n);
}

export function checkShape(shape: Vector, site: Span, blockLength = 1n): void {
  if (shape.some((extent) => extent < 0n)) {
    throw new Failure(site, `shape ${formatVector(shape)} has a negative extent`);
  }
  const count = product(shape);
  if (count > MAX_ARRAY_LENGTH || count * blockLength > MAX_ARRAY_LENGTH) {
    throw new Failure(site, `shape ${formatVector(shape)} is too large`);
  }
}

/** The block, once for each index of the shape. */
export function repeated(shape: Vector, block: readonly Value[], site: Span): Value[] {
  const length = product(shape) * BigInt(block.length);
  if (length > MAX_HELD_LENGTH) throw new Failure(site, "out of memory");
  return Array.from({ length: Number(length) }, (_, offset) => block[offset % block.length]);
}

export function offsetOf(index: Vector, shape: Vector, site: Span): number {
  const isOutside = (item: bigint, axis: number): boolean => item < 0n || item >= shape[axis];
  if (index.length !== shape.length || index.some(isOutside)) {
    throw new Failure(site, describeBadIndex(index, shape));
  }
  return Number(index.reduce((offset, item, axis) => offset * shape[axis] + item, 0n));
}

export function elementAt(array: ArrayValue, index: Vector, site: Span): Value {
  return array.at(offsetOf(index, array.shape, site));
}

type ArrayIntrinsic = (args: readonly Value[], context: ArrayContext) => Value;

export const ARRAY_INTRINSICS: Readonly<Record<string, ArrayIntrinsic | undefined>> = {
  shape: ([array], context) => context.list(asArray(array).shape),
  array_get: ([array, index], { site }) => elementAt(asArray(array), asVector(index), site),
  array_set: ([value, index, element], { site }) => {
    const array = asArray(value);
    return array.with(offsetOf(asVector(index), array.shape, site), element);
  },
  array_make: ([extents, element], { site }) => {
    const shape = asVector(extents);
    checkShape(shape, site);
    return new ArrayValue(shape, repeated(shape, [element], site));
  },
  array_of_list: ([list]) => {
    const items = listItems(asKind(list, "data"));
    return new ArrayValue([BigInt(items.length)], items);
  },
  array_to_list: ([array], context) => context.list(asArray(array).elements()),
  reshape: ([extents, value], { site }) => {
    const [shape, array] = [asVector(extents), asArray(value)];
    checkShape(shape, site);
    if (product(shape) === product(array.shape)) return new ArrayValue(shape, array.elements());
    const [from, to] = [array.shape, shape].map(formatVector);
    throw new Failure(site, `an array of shape ${from} cannot take the shape ${to}`);
  },
};
