/** The evaluator's state: what it does next, and a stack of what is left to do afterwards. */
import type { Expression } from "../../src/types/typed.js";
import { children } from "../../src/types/walk.js";
import { capture, innermostLoop, valuesIn, type Scope } from "./scope.js";
import type { Delayed, Form, Later, Value } from "./values.js";
import type { WithLoopRun } from "./with-loops.js";

export type Task =
  | { readonly kind: "evaluate"; readonly expression: Expression; readonly scope: Scope }
  | { readonly kind: "apply"; readonly callee: Value; readonly args: readonly Value[] }
  | { readonly kind: "force"; readonly delayed: Delayed }
  | { readonly kind: "advance"; readonly later: Later }
  | { readonly kind: "await"; readonly result: Promise<Value> }
  /** Hands a value to the frame on top. */
  | { readonly kind: "return"; readonly value: Value };

/** The forms that evaluate all their operands, left to right, before they do anything else. */
export type StrictForm = Form<
  | "apply"
  | "construct"
  | "pair"
  | "list"
  | "binary"
  | "unary"
  | "reactive"
  | "intrinsic"
  | "loop"
  | "next"
  | "index"
  | "with"
>;

export interface OperandsFrame {
  readonly kind: "operands";
  readonly expression: StrictForm;
  readonly operands: readonly Expression[];
  readonly values: Value[];
  readonly scope: Scope;
}

export interface LetFrame {
  readonly kind: "let";
  readonly expression: Form<"let">;
  /** The binding that is being evaluated. */
  readonly index: number;
  readonly scope: Scope;
}

/** Waits for the guard of the arm at `index`. `matched` is `scope` with that arm's names. */
export interface GuardFrame {
  readonly kind: "guard";
  readonly expression: Form<"match">;
  readonly index: number;
  readonly subject: Value;
  readonly scope: Scope;
  readonly matched: Scope;
}

export interface BranchFrame {
  readonly kind: "branch";
  /** A binary operator here is `&&` or `||`. */
  readonly expression: Form<"if" | "match" | "binary">;
  readonly scope: Scope;
}

/** Each frame waits for one value. */
export type Frame =
  | OperandsFrame
  | LetFrame
  | BranchFrame
  | GuardFrame
  | WithLoopRun
  /** Marks a call that is not a tail call. */
  | { readonly kind: "call" }
  | { readonly kind: "applyTo"; readonly args: readonly Value[] }
  | { readonly kind: "passTo"; readonly callee: Value }
  | { readonly kind: "forceAction"; readonly action: Delayed }
  | { readonly kind: "forceArgument"; readonly argument: Delayed }
  | { readonly kind: "advanceRight"; readonly right: Later }
  | { readonly kind: "buildSync"; readonly tag: number; readonly earlier: readonly Value[] }
  | { readonly kind: "advanced"; readonly later: Later; readonly effectsBefore: number };

export function evaluate(expression: Expression, scope: Scope): Task {
  return { kind: "evaluate", expression, scope };
}

export function give(value: Value): Task {
  return { kind: "return", value };
}

/** The values that a frame will still use. A variable that is merely in scope is not one. */
export function valuesStillUsed(frame: Frame): readonly Value[] {
  switch (frame.kind) {
    case "operands": {
      const { expression, operands, values, scope } = frame;
      const rest = operands.slice(values.length + 1);
      if (expression.kind === "loop") rest.push({ ...expression, variables: [] });
      if (expression.kind === "next") rest.push({ ...expression, args: [] });
      if (expression.kind === "with") rest.push(...expression.parts.map((part) => part.body));
      return [...values, ...usedBy(rest, scope)];
    }
    case "let": {
      const { bindings, body } = frame.expression;
      const rest = bindings.slice(frame.index + 1).map((binding) => binding.value);
      return usedBy([...rest, body], frame.scope);
    }
    case "branch":
      return usedBy(children(frame.expression).slice(1), frame.scope);
    case "guard": {
      const { expression, index, subject, scope, matched } = frame;
      const later = { ...expression, arms: expression.arms.slice(index + 1) };
      return [
        ...(later.arms.length > 0 ? [subject] : []),
        ...usedBy([expression.arms[index].body], matched),
        ...usedBy(children(later).slice(1), scope),
      ];
    }
    case "with":
      return frame.valuesStillUsed();
    case "call":
      return [];
    case "applyTo":
      return frame.args;
    default:
      throw new Error("the event loop cannot start while a Later value is advanced");
  }
}

function usedBy(expressions: readonly Expression[], scope: Scope): Value[] {
  const values = expressions.flatMap((expression) => valuesIn(capture(scope, expression)));
  if (!expressions.some(continuesLoop)) return values;
  const { loop, outer } = innermostLoop(scope);
  return [...values, ...valuesIn(capture(outer, loop.body))];
}

/** Whether an expression has a `next` of the loop around it. */
function continuesLoop(expression: Expression): boolean {
  if (expression.kind === "next") return true;
  return expression.kind !== "loop" && children(expression).some(continuesLoop);
}
