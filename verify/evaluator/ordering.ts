/** The order of all data. */
import { asFloat, asKind, type Value } from "./values.js";

type Pair = readonly [Value, Value];

/** Gives -1, 0 or 1. */
export function compareValues(first: Value, second: Value): number {
  const pending: Pair[] = [[first, second]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [left, right] = next;
    if (typeof left !== "object") {
      const order = comparePlain(left, right);
      if (order !== 0) return order;
      continue;
    }
    // Where the numbers of parts differ, an earlier part does too.
    const [ours, theirs] = [partsOf(left), partsOf(right)];
    for (let index = Math.min(ours.length, theirs.length) - 1; index >= 0; index--) {
      pending.push([ours[index], theirs[index]]);
    }
  }
  return 0;
}

/** `nan` ties with itself, and comes after every other float. */
function comparePlain(left: Value, right: Value): number {
  if (left < right) return -1;
  if (left > right) return 1;
  if (typeof left !== "number") return 0;
  return Number(Number.isNaN(left)) - Number(Number.isNaN(asFloat(right)));
}

/** What decides a compound value's place, most significant first. */
function partsOf(value: Value): readonly Value[] {
  const compound = asKind(value, "unit", "pair", "data", "array");
  switch (compound.kind) {
    case "unit":
      return [];
    case "pair":
      return compound.fields;
    case "data":
      return [compound.tag, ...compound.fields];
    case "array":
      return [compound.shape.length, ...compound.shape, ...compound.elements()];
  }
}
