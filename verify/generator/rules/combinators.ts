/** Recursive signal functions of the kind that users write. */
import type { Context } from "../context.js";
import { define, type Template } from "./functions.js";
import { someSource } from "./reactive-rules.js";
import { nextState } from "./state.js";
import { call, conditional, lambda, letIn, match, namesOf, type Variable } from "../syntax.js";
import { BOOL, later, sameType, signal, type Type } from "../types.js";

/** What every combinator has: some state, some input signals, and the type of its own heads. */
interface Shape {
  readonly name: string;
  readonly state: readonly Variable[];
  readonly inputs: readonly Variable[];
  readonly result: Type;
  /** Has the parameters in scope. */
  readonly context: Context;
}

function someShape(inputCount: number, outer: Context): Shape {
  const { chance, program } = outer;
  const state = chance.several(0, 2, () => program.variable(outer.somePlainType()));
  const inputs = chance.several(inputCount, inputCount, () =>
    program.variable(signal(outer.newType(chance.between(0, 1))), "s"),
  );
  const context = outer.with(...state, ...inputs);
  const result = signal(context.somePlainType());
  return { name: program.freshName("follow"), state, inputs, result, context };
}

/** Goes round again with these inputs, or now and then becomes some other signal. */
function continuation(shape: Shape, inputs: readonly string[], context: Context): string {
  const { name, state, result } = shape;
  const again = call(name, ...state.map((each) => nextState(each, state, context)), ...inputs);
  if (context.chance.percent(70)) return again;
  return conditional(context.expression(BOOL), again, context.expression(result));
}

function finish(shape: Shape, rest: string): void {
  const { name, state, inputs, result, context } = shape;
  const body = `${context.expression(result.args[0])} :: ${rest}`;
  define({ name, params: [...state, ...inputs], result, body }, context);
}

function followOne(outer: Context): void {
  const shape = someShape(1, outer);
  const { name, state, inputs, result, context } = shape;
  const [input] = inputs;
  if (outer.chance.percent(50)) {
    const updated = outer.program.variable(input.type);
    const body = continuation(shape, [updated.name], context.without(inputs).with(updated));
    finish(shape, `(${lambda([updated], body)} |> tail ${input.name})`);
    return;
  }
  // The other common style: match the signal, and pipe a partial application into its tail.
  const head = outer.program.variable(input.type.args[0]);
  const rest = outer.program.variable(later(input.type));
  const inner = context.without(inputs).with(head);
  const again = call(name, ...state.map((each) => nextState(each, state, inner)));
  const built = `${inner.expression(result.args[0])} :: (${again} |> ${rest.name})`;
  const body = letIn(`(${head.name} :: ${rest.name})`, input.name, built);
  define({ name, params: [...state, input], result, body }, context);
}

function followTwo(outer: Context): void {
  const shape = someShape(2, outer);
  const [left, right] = shape.inputs;
  const [newLeft, newRight] = shape.inputs.map(({ type }) => outer.program.variable(type));
  const arm = (first: Variable, second: Variable): string => {
    const swap = sameType(first.type, second.type) && outer.chance.percent(30);
    const context = shape.context.without(shape.inputs).with(first, second);
    return continuation(shape, namesOf(swap ? [second, first] : [first, second]), context);
  };
  const body = match("changed", [
    [`Left(${newLeft.name})`, arm(newLeft, right)],
    [`Right(${newRight.name})`, arm(left, newRight)],
    [`Both(${newLeft.name}, ${newRight.name})`, arm(newLeft, newRight)],
  ]);
  finish(shape, `((fun changed -> ${body}) |> sync (tail ${left.name}) (tail ${right.name}))`);
}

/** Waits on any source, built anew every round. */
function followSource(outer: Context): void {
  const shape = someShape(outer.chance.between(1, 2), outer);
  // A source that holds the state would hand it back untrimmed.
  const source = someSource(shape.context.without(shape.state).atDepth(1));
  const arrived = outer.program.variable(source.type);
  const body = continuation(shape, namesOf(shape.inputs), shape.context.with(arrived));
  finish(shape, `(${lambda([arrived], body)} |> ${source.text})`);
}

export const COMBINATOR_TEMPLATES: readonly Template[] = [
  { construct: "recursive combinator on a tail", weight: 1, declare: followOne },
  { construct: "recursive combinator on a sync", weight: 1, declare: followTwo },
  { construct: "recursive combinator on any source", weight: 1, declare: followSource },
];
