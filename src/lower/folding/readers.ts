/** Finds the reads of an array, if one with-loop has them all and reads no element many times. */
import type { Expression, WithPart } from "../../types/typed.js";
import { children, freeLocals, patternBinders } from "../../types/walk.js";
import { argumentsOfBuiltin } from "../arrays/builtins.js";
import { isOnlyChecked } from "../arrays/parts.js";
import { isClosure, localId, pointwiseRead } from "../arrays/pointwise.js";
import { isName } from "./helpers.js";

/** The most reads at its own index in one part, each of which computes the element. */
const MAX_POINTWISE_READS = 3;

export function isShapeOf(expression: Expression, id: number): boolean {
  const array = argumentsOfBuiltin(expression, "shape")?.[0];
  return array !== undefined && isName(array) && array.id === id;
}

export function isReadOf(expression: Expression, id: number): boolean {
  const array =
    expression.kind === "index"
      ? expression.array
      : argumentsOfBuiltin(expression, "array_get")?.[0];
  return array !== undefined && localId(array) === id;
}

/** The items of a read's index, if they are written out. */
export function itemsOf(read: Expression): readonly Expression[] | undefined {
  if (read.kind === "index") return read.indices;
  const index = children(read).at(-1)!;
  return index.kind === "list" ? index.items : undefined;
}

function isSum(item: Expression): boolean {
  if (item.kind !== "binary") return isName(item) || item.kind === "literal";
  return (item.operator === "+" || item.operator === "-") && children(item).every(isSum);
}

/** Whether its index moves with every counter, as that of a shift or a transposition does. */
function followsCounters(read: Expression, { index }: WithPart): boolean {
  const items = itemsOf(read);
  if (!items?.every(isSum) || index.kind !== "list" || items.length !== index.items.length) {
    return false;
  }
  const counters = patternBinders(index).map(({ id }) => id);
  const moved = items.map((item) => freeLocals(item).filter((id) => counters.includes(id)));
  return moved.every((ids) => ids.length === 1) && new Set(moved.flat()).size === items.length;
}

export function hasOneReader(scope: Expression, id: number): boolean {
  const readers = new Set<Expression>();
  const mentions = (expression: Expression): boolean => freeLocals(expression).includes(id);

  /** `reads` collects those of the part that the expression is in, if it is in one. */
  const onlyReads = (expression: Expression, reads?: Expression[]): boolean => {
    if (isShapeOf(expression, id)) return true;
    if (expression.kind === "local") return expression.id !== id;
    const inside = (each: Expression): boolean => onlyReads(each, reads);
    if (isReadOf(expression, id)) {
      reads?.push(expression);
      const indices = children(expression).filter((each) => localId(each) !== id);
      return reads !== undefined && indices.every(inside);
    }
    if (isClosure(expression) || expression.kind === "loop") return !mentions(expression);
    if (expression.kind !== "with") return children(expression).every(inside);
    if (reads) return !mentions(expression);
    const bounds = expression.parts.flatMap(({ lower, upper }) => [lower, upper]);
    return (
      [...bounds, ...expression.args].every(inside) &&
      expression.parts.every((part) => {
        const own: Expression[] = [];
        if (!onlyReads(part.body, own)) return false;
        if (own.length > 0 && !isOnlyChecked(expression)) readers.add(expression);
        if (own.every((read) => pointwiseRead(read, part))) {
          return own.length <= MAX_POINTWISE_READS;
        }
        return own.length === 1 && followsCounters(own[0], part);
      })
    );
  };
  return onlyReads(scope) && readers.size === 1;
}
