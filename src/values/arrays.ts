/** Shapes and indices as text, and the limit on a shape. */

/** The most elements of an array. Their bytes can still be counted in 64 bits. */
export const MAX_ARRAY_LENGTH = 2n ** 59n;

type Vector = readonly (number | bigint)[];

export function formatVector(vector: Vector): string {
  return `[${vector.join(", ")}]`;
}

export function describeBadIndex(index: Vector, shape: Vector): string {
  const fault = index.length === shape.length ? "is out of bounds" : "has the wrong rank";
  return `index ${formatVector(index)} ${fault} for shape ${formatVector(shape)}`;
}
