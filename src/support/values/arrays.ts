/** Shapes and indices as text, and the limit on a shape. */

/** The most elements of an array. Their bytes can still be counted in 64 bits. */
export const MAX_ARRAY_LENGTH = 2n ** 59n;

type Vector = readonly (number | bigint)[];

export function formatVector(vector: Vector): string {
  return `[${vector.join(", ")}]`;
}

/** What follows the index in the error for a bad index of this rank. */
export function describeIndexFault(rank: number, shape: Vector): string {
  const fault = rank === shape.length ? "is out of bounds" : "has the wrong rank";
  return ` ${fault} for shape ${formatVector(shape)}`;
}

export function describeBadIndex(index: Vector, shape: Vector): string {
  return `index ${formatVector(index)}${describeIndexFault(index.length, shape)}`;
}
