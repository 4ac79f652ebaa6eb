import type { Expression, Pattern } from "../../types/typed.js";
import { mapChildren } from "../../types/walk.js";

/**
 * Turns `fun a -> fun b -> e` into `fun a b -> e` throughout. A lambda with a pattern to match is
 * left alone, since matching it later could move a failure or read a newer head.
 */
export function mergeLambdas(expression: Expression): Expression {
  const merged = mapChildren(expression, mergeLambdas);
  if (merged.kind !== "lambda" || merged.body.kind !== "lambda") return merged;
  if (!merged.params.every(isPlain)) return merged;
  return { ...merged, params: [...merged.params, ...merged.body.params], body: merged.body.body };
}

function isPlain(pattern: Pattern): boolean {
  return pattern.kind === "bind" || pattern.kind === "wildcard";
}
