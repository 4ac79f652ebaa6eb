/** The evaluator's values. Each says what it is, so generic code needs no types at run time. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { DataType, Expression } from "../../src/types/typed.js";
import type { ArrayValue } from "./array-value.js";
import type { Scope } from "./scope.js";

export type Form<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

/** An `Int` is a bigint, a `Float` a number, and a `String` has one byte in each character. */
export type Value = bigint | number | string | boolean | Compound;

export type Compound =
  | { readonly kind: "unit" }
  | { readonly kind: "pair"; readonly fields: readonly [Value, Value] }
  | Data
  | ArrayValue
  | Closure
  | { readonly kind: "channel"; readonly channel: number }
  | Signal
  | Later
  | Delayed;

export interface Data {
  readonly kind: "data";
  readonly type: DataType;
  readonly tag: number;
  readonly fields: readonly Value[];
}

export interface Closure {
  readonly kind: "closure";
  readonly lambda: Form<"lambda">;
  /** Only the lambda's free variables. It changes once, to let a recursive lambda see itself. */
  scope: Scope;
  /** The arguments of a partial application. */
  readonly args: readonly Value[];
}

export interface Signal {
  readonly kind: "signal";
  head: Value;
  tail: Later;
  updated: boolean;
}

export type Later =
  | { readonly kind: "never" }
  | { readonly kind: "wait"; readonly channel: number }
  | { readonly kind: "tail" | "watch"; readonly signal: Signal }
  | { readonly kind: "laterapp"; readonly action: Delayed; readonly source: Later }
  | { readonly kind: "sync"; readonly left: Later; readonly right: Later };

export type Delayed =
  | { readonly kind: "delay"; readonly body: Expression; readonly scope: Scope }
  | { readonly kind: "ostar"; readonly action: Delayed; readonly argument: Delayed };

export const UNIT: Value = { kind: "unit" };

/** The tags of the built-in constructors. */
export const TAGS = { Nil: 0, Cons: 1, Some: 1, Left: 0, Right: 1, Both: 2 } as const;

/** A runtime error of the program. */
export class Failure extends Error {
  readonly span: Span;

  constructor(span: Span, message: string) {
    super(message);
    this.span = span;
  }
}

/** The program is well typed, so a value of the wrong kind is a fault in the type checker. */
function illTyped(expected: string): never {
  throw new Error(`the evaluator expected ${expected}: the program is not well typed`);
}

export function asInt(value: Value): bigint {
  return typeof value === "bigint" ? value : illTyped("an Int");
}

export function asFloat(value: Value): number {
  return typeof value === "number" ? value : illTyped("a Float");
}

export function asString(value: Value): string {
  return typeof value === "string" ? value : illTyped("a String");
}

export function asBool(value: Value): boolean {
  return typeof value === "boolean" ? value : illTyped("a Bool");
}

export function asKind<Kind extends Compound["kind"]>(
  value: Value,
  ...kinds: Kind[]
): Compound & { kind: Kind } {
  if (typeof value !== "object" || !kinds.includes(value.kind as Kind)) illTyped(kinds.join("/"));
  return value as Compound & { kind: Kind };
}

export function asLater(value: Value): Later {
  return asKind(value, "never", "wait", "tail", "watch", "laterapp", "sync");
}

export function asDelayed(value: Value): Delayed {
  return asKind(value, "delay", "ostar");
}

export function listItems(list: Data): Value[] {
  const items: Value[] = [];
  for (let cell = list; cell.tag === TAGS.Cons; cell = asKind(cell.fields[1], "data")) {
    items.push(cell.fields[0]);
  }
  return items;
}
