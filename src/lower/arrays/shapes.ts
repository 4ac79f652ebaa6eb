/**
 * Shapes, bounds and indices. They are read through primitives, which `foldVectors` answers at
 * compile time wherever it can see the list being built, so that the list is never made.
 */
import { asciiLiteral, intLiteral } from "../../ir/build.js";
import type { Atom } from "../../ir/ir.js";
import type { ElementKind } from "../../ir/primitives.js";
import { MAX_ARRAY_LENGTH } from "../../support/values/arrays.js";
import { ONE, type Site, ZERO } from "./site.js";

export interface Vector {
  /** A literal if it is known. */
  readonly rank: Atom;
  at(axis: Atom): Atom;
  text(): Atom;
}

/** The axes of one vector after those of another, as a frame and its blocks have. */
export type JoinedShape = readonly Vector[];

export function vectorOfList(site: Site, list: Atom): Vector {
  const known = site.frame.listLengths.get(list);
  return {
    rank: known === undefined ? site.op("vector_length", [list], "rank") : intLiteral(known),
    at: (axis) => site.op("vector_item", [list, axis], "item"),
    text: () => site.op("vector_text", [list], "text"),
  };
}

export function shapeOfArray(site: Site, array: Atom): Vector {
  return {
    rank: site.op("array_rank", [array], "rank"),
    at: (axis) => site.op("array_extent", [array, axis], "extent"),
    text: () => site.op("vector_text", [site.op("array_shape", [array, ZERO], "shape")], "text"),
  };
}

/** The message for an index that a shape does not have. */
export function badIndex(site: Site, index: Omit<Vector, "at">, shape: Vector): (string | Atom)[] {
  const hasRank = site.op("int_eq", [index.rank, shape.rank], "same");
  const [fault] = site.when(hasRank, [asciiLiteral(" has the wrong rank for shape ")], () => [
    asciiLiteral(" is out of bounds for shape "),
  ]);
  return ["index ", index.text(), fault, shape.text()];
}

/** The number of indices in a shape, which must be valid when each has a block of this length. */
export function countIndices(site: Site, shape: Vector, blockLength?: Atom): Atom {
  const isNatural = (axis: Atom): Atom => site.op("int_le", [ZERO, shape.at(axis)], "natural");
  site.require(site.everyAxis(shape.rank, isNatural), () => {
    return ["shape ", shape.text(), " has a negative extent"];
  });
  const count = site.overAxes(shape.rank, ONE, (axis, product) =>
    site.op("size_mul", [product, shape.at(axis)], "length"),
  );
  const fits = (size: Atom): Atom =>
    site.op("int_le", [size, intLiteral(MAX_ARRAY_LENGTH)], "fits");
  const sizes = blockLength ? [count, site.op("size_mul", [count, blockLength])] : [count];
  const allFit = sizes.map(fits).reduce((left, right) => site.and(left, right));
  site.require(allFit, () => ["shape ", shape.text(), " is too large"]);
  return count;
}

/** The first axis of each vector, and last the rank of them all. */
function firstAxes(site: Site, shape: JoinedShape): Atom[] {
  const axes: Atom[] = [ZERO];
  for (const { rank } of shape) axes.push(site.add(axes.at(-1)!, rank, "rank"));
  return axes;
}

export function hasShape(site: Site, array: Atom, shape: JoinedShape): Atom {
  const actual = shapeOfArray(site, array);
  const axes = firstAxes(site, shape);
  let same: Atom = site.op("int_eq", [actual.rank, axes.at(-1)!], "same");
  shape.forEach((vector, index) => {
    const agrees = (axis: Atom): Atom =>
      site.op("int_eq", [actual.at(site.add(axes[index], axis, "axis")), vector.at(axis)], "same");
    same = site.and(same, site.everyAxis(vector.rank, agrees));
  });
  return same;
}

/** Gives a unique array a shape that has as many indices as it has elements. */
export function setShape(site: Site, unique: Atom, shape: JoinedShape): Atom {
  const axes = firstAxes(site, shape);
  let array: Atom = site.op("array_set_rank", [unique, axes.at(-1)!], "memory");
  shape.forEach((vector, index) => {
    array = site.overAxes(vector.rank, array, (axis, memory) => {
      const args = [memory, site.add(axes[index], axis, "axis"), vector.at(axis)];
      return site.op("array_set_extent", args, "memory");
    });
  });
  return array;
}

/** An array that is yet to be filled. */
export function allocate(site: Site, kind: ElementKind, length: Atom, shape: JoinedShape): Atom {
  const memory = site.op(`array_alloc_${kind}`, [length], "memory");
  const [{ rank }] = shape;
  const isFlat = shape.length === 1 && rank.kind === "int" && rank.value === 1n;
  return isFlat ? memory : setShape(site, memory, shape);
}
