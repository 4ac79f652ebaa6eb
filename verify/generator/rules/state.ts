/**
 * The state that a loop, a fold or a signal carries from one round to the next. Left alone it could
 * double every round, so it either grows by a fixed amount or is trimmed to a fixed size.
 */
import { changedArray } from "./array-rules.js";
import type { Context } from "../context.js";
import { leaf } from "../leaves.js";
import { constructorPattern } from "./patterns.js";
import { changedRecord, isRecord } from "./records.js";
import {
  build,
  call,
  conditional,
  construct,
  letIn,
  match,
  type Arm,
  type Variable,
} from "../syntax.js";
import { arrow, INT, isScalar, list, sameType, writeType, type Type } from "../types.js";

const TRIM_DEPTH = "5";
const TRIM_COST = 50;

/** The next value of one of the state variables, which are all in scope and of plain types. */
export function nextState(current: Variable, state: readonly Variable[], context: Context): string {
  const { name, type } = current;
  const { chance, program } = context;
  if (isScalar(type)) return context.expression(type);

  const rest = context.without(state.filter((variable) => !isScalar(variable.type)));
  if (type.name === "String" && chance.percent(60)) {
    program.note("string appending");
    return `(${name} + ${rest.expression(type)})`;
  }
  if (type.name === "Array" && isScalar(type.args[0]) && chance.percent(80)) {
    program.note("array as state");
    return changedArray(current, rest);
  }
  if (isRecord(type, context) && chance.percent(80)) {
    program.note("record as state");
    return changedRecord(current, context, (old) => nextState(old, state, context));
  }
  const growing = program
    .constructorsOf(type)
    .filter(({ fields }) => fields.some((field) => sameType(field, type)));
  if (growing.length > 0 && chance.percent(60)) {
    const { name: constructor, fields } = chance.pick(growing);
    const slot = fields.findIndex((field) => sameType(field, type));
    return construct(
      constructor,
      fields.map((field, index) => (index === slot ? name : rest.expression(field))),
    );
  }
  return chance.percent(15) ? name : trimmed(context.expression(type), type, context);
}

/** An expression of a plain type, cut down to a bounded size. */
export function trimmed(value: string, type: Type, context: Context): string {
  context.spend(TRIM_COST);
  return trimmedTo(TRIM_DEPTH, value, type, context);
}

function trimmedTo(depth: string, value: string, type: Type, context: Context): string {
  if (isScalar(type)) return value;
  const { program } = context;
  let name = program.trimmers.get(writeType(type));
  if (name === undefined) {
    name = program.freshName("trim");
    program.trimmers.set(writeType(type), name);
    const body = trimmerBody(type, context.without(context.variables));
    program.declareFunction(name, ["depth", "value"], arrow(INT, type, type), body);
  }
  return call(name, depth, value);
}

function trimmerBody(type: Type, context: Context): string {
  const deeper = ({ name, type }: Variable): string =>
    trimmedTo("(depth - 1)", name, type, context);
  if (type.name === "String") {
    const kept = `(first + ${deeper({ name: "rest", type })})`;
    return match("value", [
      ['""', '""'],
      ["first :: rest", conditional("depth < -3", '""', kept)],
    ]);
  }
  if (type.name === "Array") {
    const items = { name: call("array_to_list", "value"), type: list(type.args[0]) };
    return call("array_of_list", deeper(items));
  }
  if (type.name === "*") {
    const [first, second] = type.args;
    const parts = [
      deeper({ name: "first", type: first }),
      deeper({ name: "second", type: second }),
    ];
    return letIn("(first, second)", "value", `(${parts.join(", ")})`);
  }
  const arms = context.program.constructorsOf(type).map((constructor): Arm => {
    const { text, variables } = constructorPattern(constructor, context);
    return [text, build(constructor, variables.map(deeper))];
  });
  return conditional("depth <= 0", leaf(type, context), match("value", arms));
}
