/** Application: a known function gets a direct call with exactly its arguments (thesis, §2.3). */
import type { Atom, Expr, Terminator } from "../ir/ir.js";
import type { Expression } from "../types/typed.js";
import { meaningOf, valueOf, valuesOf } from "./expressions.js";
import type { Lambda } from "./lambdas.js";
import { bindPattern, nameFor } from "./patterns/bind.js";
import { type Destination, type Frame, deliver } from "./unit.js";

type Application = Expression & { kind: "apply" };
type Invocation = Expr & { kind: "call" | "apply" };

/** Whether it is a lambda applied on the spot to all its arguments, as expanded built-ins are. */
export function isRedex(application: Application): application is Application & { callee: Lambda } {
  const { callee, args } = application;
  return callee.kind === "lambda" && callee.params.length === args.length;
}

/** Binds the parameters of a redex, and gives its body. */
export function enterRedex(frame: Frame, lambda: Lambda, args: readonly Expression[]): Expression {
  const values = args.map((arg, index) =>
    valueOf(frame, arg, nameFor(lambda.params[index], "arg")),
  );
  lambda.params.forEach((pattern, index) => bindPattern(frame, pattern, values[index]));
  return lambda.body;
}

/** Emits all but the last call. A partial application makes no call, and gives its closure. */
function prepare(frame: Frame, application: Application, hint: string): Invocation | Atom {
  const { span } = application;
  const callee = meaningOf(frame, application.callee);
  if (callee.kind !== "known") {
    const closure = frame.materialise(callee, span);
    return { kind: "apply", closure, args: valuesOf(frame, application.args) };
  }
  const args = valuesOf(frame, application.args);
  const taken = [...callee.captured, ...args.slice(0, callee.arity)];
  if (args.length < callee.arity) return frame.closure(callee.name, taken, span, hint);
  const call: Invocation = { kind: "call", callee: callee.name, args: taken };
  if (args.length === callee.arity) return call;
  return {
    kind: "apply",
    closure: frame.bind("f", "ref", call, span),
    args: args.slice(callee.arity),
  };
}

export function applicationValue(frame: Frame, application: Application, hint: string): Atom {
  const last = prepare(frame, application, hint);
  if (last.kind !== "call" && last.kind !== "apply") return last;
  return frame.bind(hint, frame.layouts.repr(application.type), last, application.span);
}

export function finishApplication(
  frame: Frame,
  application: Application,
  destination: Destination,
): Terminator {
  const place = application.span;
  if (destination !== "return") {
    return deliver(applicationValue(frame, application, "t"), destination, place);
  }
  const last = prepare(frame, application, "f");
  if (last.kind === "call") return { ...last, kind: "tailCall", place };
  if (last.kind === "apply") return { ...last, kind: "tailApply", place };
  return deliver(last, destination, place);
}
