/**
 * Monomorphic expressions to A-normal form. `valueOf` names a result and goes on; `finish` ends the
 * block by sending the result to a destination. A branch whose result is named gets a join point.
 */
import { intLiteral, jump } from "../ir/build.js";
import type { Atom, Shape, Terminator } from "../ir/ir.js";
import { addNotes } from "../ir/notes.js";
import type { Binding, Expression } from "../types/typed.js";
import { indexValue } from "./arrays/builtins.js";
import { withLoopValue } from "./arrays/with-loop.js";
import { applicationValue, enterRedex, finishApplication, isRedex } from "./calls.js";
import { emitIntrinsic } from "./intrinsics.js";
import { liftClosure } from "./lambdas.js";
import { bareConstructor, buildList, constantData, lowerLiteral } from "./literals.js";
import { emitBinary, emitUnary } from "./operators.js";
import { bindPattern, nameFor } from "./patterns/bind.js";
import { finishMatch } from "./patterns/match.js";
import { type Destination, type Frame, type Meaning, deliver } from "./unit.js";

type Form<Kind extends Expression["kind"]> = Expression & { kind: Kind };

/** A longer list of literals is immortal data at every level: as code it compiles too slowly. */
const MAX_BUILT_LIST = 256;

export function valuesOf(frame: Frame, expressions: readonly Expression[]): Atom[] {
  return expressions.map((expression) => valueOf(frame, expression));
}

/** Like `valueOf`, but a function whose code is known stays known. */
export function meaningOf(frame: Frame, expression: Expression, hint = "t"): Meaning {
  if (expression.kind === "local") return frame.locals.get(expression.id)!;
  if (expression.kind === "global") return frame.unit.globals.get(expression.id)!;
  if (expression.kind === "lambda") return liftClosure(frame, expression);
  return valueOf(frame, expression, hint);
}

export function bindAll(frame: Frame, bindings: readonly Binding[]): void {
  for (const { pattern, value } of bindings) {
    if (pattern.kind !== "bind") {
      bindPattern(frame, pattern, valueOf(frame, value, nameFor(pattern, "t")));
    } else if (value.kind === "lambda") {
      frame.locals.set(pattern.binder.id, liftClosure(frame, value, pattern.binder));
    } else {
      frame.declare(pattern.binder, meaningOf(frame, value, nameFor(pattern, "t")));
    }
  }
}

function constructed(
  frame: Frame,
  { type, span }: Expression,
  tag: number,
  fields: Atom[],
  hint: string,
): Atom {
  if (fields.length === 0) return bareConstructor(frame.unit, type, tag);
  return frame.construct(frame.layouts.family(type).shapes[tag], fields, span, hint);
}

function listValue(frame: Frame, list: Form<"list">, hint: string): Atom {
  const constant = list.items.length > MAX_BUILT_LIST && constantData(frame.unit, list);
  if (constant) return constant;
  return buildList(frame, list.type, valuesOf(frame, list.items), list.span, hint);
}

function reactiveShape({ layouts }: Frame, { form, type, args }: Form<"reactive">): Shape {
  if (form === "signal") return layouts.signal(type);
  if (form === "laterapp" || form === "ostar") return layouts.modal(form, type, args[1].type);
  return form === "sync" ? layouts.sync(type) : layouts.modal(form, type);
}

function joinedValue(frame: Frame, expression: Expression, hint: string): Atom {
  const result = frame.variableOf(hint, expression.type);
  const label = frame.label([result]);
  frame.join(label, expression.span, () => finish(frame, expression, label));
  return result;
}

/** `hint` names the variable, if the result needs a new one. */
export function valueOf(frame: Frame, expression: Expression, hint = "t"): Atom {
  const value = emitValue(frame, expression, hint);
  addNotes(value, frame.layouts.notes(expression.type));
  return value;
}

function emitValue(frame: Frame, expression: Expression, hint: string): Atom {
  const { span } = expression;
  switch (expression.kind) {
    case "literal":
      return lowerLiteral(expression.literal);
    case "local":
    case "global":
    case "lambda":
      return frame.materialise(meaningOf(frame, expression), span, hint === "t" ? "f" : hint);
    case "intrinsic":
      if (expression.name === "fail") return joinedValue(frame, expression, hint);
      return emitIntrinsic(frame, expression, hint);
    case "apply":
      if (!isRedex(expression)) return applicationValue(frame, expression, hint);
      return valueOf(frame, enterRedex(frame, expression.callee, expression.args), hint);
    case "construct":
      return constructed(
        frame,
        expression,
        expression.tag,
        valuesOf(frame, expression.fields),
        hint,
      );
    case "pair":
      return constructed(
        frame,
        expression,
        0,
        valuesOf(frame, [expression.first, expression.second]),
        hint,
      );
    case "list":
      return listValue(frame, expression, hint);
    case "let":
      bindAll(frame, expression.bindings);
      return valueOf(frame, expression.body, hint);
    case "binary": {
      const { operator, left, right } = expression;
      if (operator === "&&" || operator === "||") return joinedValue(frame, expression, hint);
      return emitBinary(frame, operator, valuesOf(frame, [left, right]), {
        type: left.type,
        span,
        hint,
      });
    }
    case "unary": {
      const operand = valueOf(frame, expression.operand);
      return emitUnary(frame, expression.operator, operand, { type: expression.type, span, hint });
    }
    case "delay": {
      const thunk = frame.materialise(liftClosure(frame, expression), span, "thunk");
      return frame.construct(frame.layouts.modal("delay", expression.type), [thunk], span, hint);
    }
    case "reactive":
      return frame.construct(
        reactiveShape(frame, expression),
        valuesOf(frame, expression.args),
        span,
        hint,
      );
    case "if":
    case "match":
    case "loop":
    case "next":
    case "break":
      return joinedValue(frame, expression, hint);
    case "index":
      return indexValue(frame, expression, hint);
    case "with":
      return withLoopValue(frame, expression);
  }
}

function finishShortCircuit(
  frame: Frame,
  expression: Form<"binary">,
  destination: Destination,
): Terminator {
  const { operator, left, right, span } = expression;
  const decided = (): Terminator => deliver(intLiteral(operator === "||"), destination, span);
  const undecided = (): Terminator => finish(frame, right, destination);
  const condition = valueOf(frame, left, "test");
  if (operator === "||") return frame.branch(condition, span, decided, undecided);
  return frame.branch(condition, span, undecided, decided);
}

function finishLoop(frame: Frame, loop: Form<"loop">, destination: Destination): Terminator {
  const args = loop.variables.map(({ binder, initial }) => valueOf(frame, initial, binder.name));
  const params = loop.variables.map(({ binder }) => frame.variableOf(binder.name, binder.type));
  loop.variables.forEach(({ binder }, index) => frame.declare(binder, params[index]));
  const outer = frame.loop;
  const label = frame.label(params);
  frame.loop = label;
  const body = frame.block(() => finish(frame, loop.body, destination));
  frame.loop = outer;
  return { kind: "loop", label, args, body, place: loop.span };
}

export function finish(frame: Frame, expression: Expression, destination: Destination): Terminator {
  const { span } = expression;
  const go = (next: Expression) => (): Terminator => finish(frame, next, destination);
  if (expression.kind === "let") {
    bindAll(frame, expression.bindings);
    return finish(frame, expression.body, destination);
  }
  if (expression.kind === "apply") {
    if (!isRedex(expression)) return finishApplication(frame, expression, destination);
    return finish(frame, enterRedex(frame, expression.callee, expression.args), destination);
  }
  if (expression.kind === "if") {
    const condition = valueOf(frame, expression.condition, "test");
    return frame.branch(condition, span, go(expression.whenTrue), go(expression.whenFalse));
  }
  if (expression.kind === "match") return finishMatch(frame, expression, destination);
  if (
    expression.kind === "binary" &&
    (expression.operator === "&&" || expression.operator === "||")
  ) {
    return finishShortCircuit(frame, expression, destination);
  }
  if (expression.kind === "loop") return finishLoop(frame, expression, destination);
  if (expression.kind === "next") return jump(frame.loop!, valuesOf(frame, expression.args), span);
  if (expression.kind === "break") return finish(frame, expression.value, destination);
  if (expression.kind === "intrinsic" && expression.name === "fail") {
    return { kind: "fail", parts: valuesOf(frame, expression.args), place: span };
  }
  return deliver(valueOf(frame, expression), destination, span);
}
