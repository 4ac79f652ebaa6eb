/** What an expression can see: a chain of variables and loops, ending at its function. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { Expression } from "../../src/types/typed.js";
import { freeLocals } from "../../src/types/walk.js";
import type { Form, Value } from "./values.js";

export type Scope =
  | { readonly kind: "variable"; readonly id: number; readonly value: Value; readonly outer: Scope }
  | LoopScope
  /** Inside a built-in, `site` is the name by which other code used it. */
  | { readonly kind: "function"; readonly site?: Span };

export interface LoopScope {
  readonly kind: "loop";
  readonly loop: Form<"loop">;
  readonly outer: Scope;
}

export const EMPTY_SCOPE: Scope = { kind: "function" };

export function bind(outer: Scope, id: number, value: Value): Scope {
  return { kind: "variable", id, value, outer };
}

export function find(scope: Scope, id: number): Value | undefined {
  for (let link = scope; link.kind !== "function"; link = link.outer) {
    if (link.kind === "variable" && link.id === id) return link.value;
  }
  return undefined;
}

export function innermostLoop(scope: Scope): LoopScope {
  for (let link = scope; link.kind !== "function"; link = link.outer) {
    if (link.kind === "loop") return link;
  }
  throw new Error("the evaluator met a `next` outside a loop");
}

export function builtinSite(scope: Scope): Span | undefined {
  let link = scope;
  while (link.kind !== "function") link = link.outer;
  return link.site;
}

/** The part of a scope that an expression uses. */
export function capture(scope: Scope, expression: Expression): Scope {
  const site = builtinSite(scope);
  let captured: Scope = site === undefined ? EMPTY_SCOPE : { kind: "function", site };
  for (const id of freeLocals(expression)) {
    const value = find(scope, id);
    if (value !== undefined) captured = bind(captured, id, value);
  }
  return captured;
}

export function valuesIn(scope: Scope): Value[] {
  const values: Value[] = [];
  for (let link = scope; link.kind !== "function"; link = link.outer) {
    if (link.kind === "variable") values.push(link.value);
  }
  return values;
}
