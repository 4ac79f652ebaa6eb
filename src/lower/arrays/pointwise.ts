/**
 * Which arrays a with-loop reads only at the index that it is computing. Such an array can be
 * overwritten as it is read, because each index is computed once.
 */
import type { Expression, Pattern, WithPart } from "../../types/typed.js";
import { children, freeLocals, mapChildren } from "../../types/walk.js";
import { argumentsOfBuiltin } from "./builtins.js";
import type { WithLoop } from "./parts.js";

function names(pattern: Pattern, expression: Expression): boolean {
  if (pattern.kind === "list") {
    return expression.kind === "list" && allName(pattern, expression.items);
  }
  return pattern.kind === "bind" && localId(expression) === pattern.binder.id;
}

function allName(pattern: Pattern, items: readonly Expression[]): boolean {
  if (pattern.kind !== "list" || pattern.items.length !== items.length) return false;
  return pattern.items.every((each, axis) => names(each, items[axis]));
}

export function localId(expression: Expression): number | undefined {
  return expression.kind === "local" ? expression.id : undefined;
}

/** The array that the expression reads at the part's own index, if that is what it does. */
export function pointwiseRead(expression: Expression, { index }: WithPart): Expression | undefined {
  if (expression.kind === "index") {
    return allName(index, expression.indices) ? expression.array : undefined;
  }
  const args = argumentsOfBuiltin(expression, "array_get");
  return args && names(index, args[1]) ? args[0] : undefined;
}

/** A closure may run after the element is overwritten, so no read inside one is pointwise. */
export function isClosure({ kind }: Expression): boolean {
  return kind === "lambda" || kind === "delay";
}

export interface Reads {
  /** The locals of the result's type that are read pointwise. */
  readonly pointwise: ReadonlySet<number>;
  /** The locals that are used in any other way, except to take their shape. */
  readonly elsewhere: ReadonlySet<number>;
}

export function surveyReads(loop: WithLoop): Reads {
  const pointwise = new Set<number>();
  const elsewhere = new Set<number>();
  for (const part of loop.parts) {
    const outside = freeLocals(part.body);
    const visit = (expression: Expression): void => {
      const array = pointwiseRead(expression, part);
      if (array?.kind === "local") {
        if (array.type === loop.type && outside.includes(array.id)) pointwise.add(array.id);
      } else if (expression.kind === "local" || isClosure(expression)) {
        freeLocals(expression).forEach((id) => elsewhere.add(id));
      } else if (argumentsOfBuiltin(expression, "shape")?.[0].kind !== "local") {
        children(expression).forEach(visit);
      }
    };
    visit(part.body);
  }
  return { pointwise, elsewhere };
}

/** The part's body, with `element` for each pointwise read of the local. */
export function withElement(part: WithPart, id: number, element: Expression): Expression {
  const replace = (expression: Expression): Expression => {
    const array = pointwiseRead(expression, part);
    if (array && localId(array) === id) return element;
    return isClosure(expression) ? expression : mapChildren(expression, replace);
  };
  return replace(part.body);
}
