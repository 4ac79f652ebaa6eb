/** What the rule knows of the built-ins. An intrinsic that it does not know is refused. */
import { isPrimitiveName, PRIMITIVES } from "../ir/primitives.js";
import { CONS_TAG } from "../resolve/primitives.js";
import type { Definition, Expression } from "../types/typed.js";
import { children } from "../types/walk.js";

export function allocatesNothing(intrinsic: string): boolean {
  if (intrinsic === "head") return true;
  if (!isPrimitiveName(intrinsic) || intrinsic === "event_loop") return false;
  const { result, operands } = PRIMITIVES[intrinsic];
  return (result === "int" || result === "float") && !operands.includes("owned");
}

/** The intrinsic that a built-in of this arity only passes its arguments to, if there is one. */
export function intrinsicBehind({ value }: Definition, arity: number): string | undefined {
  if (value.kind !== "lambda" || value.body.kind !== "intrinsic") return undefined;
  const { params, body } = value;
  const isPassed = (arg: Expression, index: number): boolean =>
    arg.kind === "local" && params[index].kind === "bind" && params[index].binder.id === arg.id;
  const fits = params.length === arity && body.args.length === arity;
  return fits && body.args.every(isPassed) ? body.name : undefined;
}

/** Whether it is a built-in that is one `match`, which is written out at its use. */
export function onlyMatches({ symbol, value }: Definition): boolean {
  if (symbol.home.origin !== "builtin" || value.kind !== "lambda") return false;
  const isPlain = ({ kind }: Expression): boolean =>
    kind === "local" || kind === "literal" || kind === "intrinsic";
  return value.body.kind === "match" && children(value.body).every(isPlain);
}

/** An index that is written out is never built. */
export function itemsOf(index: Expression): Expression[] {
  const items: Expression[] = [];
  let rest = index;
  for (; rest.kind === "construct" && rest.tag === CONS_TAG; rest = rest.fields[1]) {
    items.push(rest.fields[0]);
  }
  return rest.kind === "construct" ? items : [index];
}
