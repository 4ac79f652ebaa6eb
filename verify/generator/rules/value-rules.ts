/** The rules that compute or build a value of one kind of type. */
import type { Context, Rule } from "../context.js";
import { leaf } from "../leaves.js";
import { totalPattern } from "./patterns.js";
import { build, call, conditional, construct, letIn } from "../syntax.js";
import { arrow, BOOL, FLOAT, INT, list, sameType, STRING, type Type } from "../types.js";

const ORDERINGS = ["<", "<=", ">", ">="];

function infix(operators: readonly string[], operand: Type, context: Context): string {
  const operator = context.chance.pick(operators);
  return `(${context.expression(operand)} ${operator} ${context.expression(operand)})`;
}

function division(_type: Type, context: Context): string {
  const { chance, program } = context;
  const dividend = context.expression(INT);
  const risky = program.mayFail && chance.percent(30);
  const divisor = risky ? context.expression(INT) : chance.pick(["2", "3", "7", "10", "(-1)"]);
  if (chance.percent(20)) return call(chance.pick(["div", "mod"]), dividend, divisor);
  return `(${dividend} ${chance.pick(["/", "%"])} ${divisor})`;
}

function failingBuiltIn(type: Type, context: Context): string {
  const { chance, program } = context;
  const someList = (item: Type): string => {
    const rest = context.expression(list(item));
    return program.mayFail ? rest : construct("Cons", [leaf(item, context), rest]);
  };
  if (type.name === "List" && chance.percent(80)) return call("list_tail", someList(type.args[0]));
  return call("list_head", someList(type));
}

/** Fails only if a test holds, so that some of these programs get past it. */
function failure(type: Type, context: Context): string | undefined {
  if (!context.program.mayFail) return undefined;
  const failing = call("fail", context.expression(STRING));
  return conditional(context.expression(BOOL), leaf(type, context), failing);
}

function characterCode(_type: Type, context: Context): string {
  const text = context.expression(STRING);
  const risky = context.program.mayFail && context.chance.percent(30);
  return call("char_code", risky ? text : `(${text} + "é")`);
}

function truncation(_type: Type, context: Context): string {
  const { chance, program } = context;
  const risky = program.mayFail && chance.percent(30);
  const safe = (): string => `(float_of_int (${context.expression(INT)} % 1000) / 3.0)`;
  return call("int_of_float", risky ? context.expression(FLOAT) : safe());
}

/** Often of a value with itself or one like it, since unrelated values differ in their first part. */
function orderOfData(type: Type, context: Context): string {
  const { chance, program } = context;
  const left = program.variable(context.somePlainType());
  const right = context.with(left).expression(left.type);
  const compared =
    type.name === "Int"
      ? call("compare", left.name, right)
      : `${left.name} ${chance.pick(ORDERINGS)} ${right}`;
  return letIn(left.name, context.expression(left.type), compared);
}

function split(type: Type, context: Context): string | undefined {
  if (!sameType(type, list(STRING))) return undefined;
  return call(
    "string_split",
    context.expression(STRING),
    context.chance.pick(['","', '"a"', '"1"']),
  );
}

function constructor(type: Type, context: Context): string | undefined {
  const constructors = context.program.constructorsOf(type);
  const withFields = constructors.filter(({ fields }) => fields.length > 0);
  const chosen = context.chance.pickIfAny(context.chance.percent(70) ? withFields : constructors);
  if (chosen === undefined) return undefined;
  return build(
    chosen,
    chosen.fields.map((field) => context.expression(field)),
  );
}

/** A constructor that still lacks its last field. */
function curriedConstructor({ args: [from, to] }: Type, context: Context): string | undefined {
  const fitting = context.program
    .constructorsOf(to)
    .filter(({ labels }) => labels === undefined)
    .filter(({ fields }) => fields.slice(-1).some((last) => sameType(last, from)));
  const chosen = context.chance.pickIfAny(fitting);
  if (chosen === undefined) return undefined;
  const given = chosen.fields.slice(0, -1).map((field) => context.expression(field));
  return call(`(${chosen.name})`, ...given);
}

function mappedConstructor({ args: [item] }: Type, context: Context): string | undefined {
  const lastFields = context.program.constructorsOf(item).flatMap(({ fields }) => fields.slice(-1));
  const last = context.chance.pickIfAny(lastFields);
  const maker = last && curriedConstructor(arrow(last, item), context);
  return last && maker && call("list_map", maker, context.expression(list(last)));
}

/** Takes one or several of the type's parameters at once. */
export function closure(type: Type, context: Context): string {
  const params: string[] = [];
  let inner = context.repeated(3);
  let result = type;
  do {
    const { text, variables } = totalPattern(result.args[0], context);
    params.push(text);
    inner = inner.with(...variables);
    result = result.args[1];
  } while (result.name === "->" && context.chance.percent(75));
  return `(fun ${params.join(" ")} -> ${inner.expression(result)})`;
}

export const VALUE_RULES: readonly Rule[] = [
  { construct: "data constructor", weight: 22, write: constructor },
  { construct: "built-in that can fail", weight: 1, write: failingBuiltIn },
  { construct: "division", weight: 8, only: "Int", write: division },
  { construct: "fail", weight: 1, write: failure },
  { construct: "character code", weight: 2, only: "Int", write: characterCode },
  { construct: "truncation", weight: 2, only: "Int", write: truncation },
  { construct: "string split", weight: 6, only: "List", write: split },
  { construct: "curried constructor", weight: 15, only: "List", write: mappedConstructor },
  { construct: "closure", weight: 90, only: "->", write: closure },
  { construct: "curried constructor", weight: 40, only: "->", write: curriedConstructor },
  {
    construct: "integer arithmetic",
    weight: 30,
    only: "Int",
    write: (type, context) => infix(["+", "+", "-", "*"], type, context),
  },
  {
    construct: "float arithmetic",
    weight: 40,
    only: "Float",
    write: (type, context) => infix(["+", "-", "*", "/"], type, context),
  },
  {
    construct: "negation",
    weight: 2,
    write: (type, context) => {
      const operator = { Int: "-", Float: "-", Bool: "!" }[type.name];
      return operator && `(${operator}${context.expression(type)})`;
    },
  },
  {
    construct: "random number",
    weight: 4,
    only: "Int",
    write: (_type, { program, chance }) =>
      program.hasInnerEffects ? call("random_int", `${chance.between(1, 100)}`) : undefined,
  },
  {
    construct: "order",
    weight: 35,
    only: "Bool",
    write: (_type, context) =>
      infix(ORDERINGS, context.chance.pick([INT, INT, STRING, FLOAT]), context),
  },
  { construct: "order of data", weight: 20, only: "Bool", write: orderOfData },
  { construct: "comparison of data", weight: 4, only: "Int", write: orderOfData },
  {
    construct: "equality",
    weight: 20,
    only: "Bool",
    write: (_type, context) => infix(["==", "!="], context.someType(), context),
  },
  {
    construct: "short circuit",
    weight: 10,
    only: "Bool",
    write: (_type, context) => infix(["&&", "||"], BOOL, context),
  },
  {
    construct: "string built at run time",
    weight: 35,
    only: "String",
    write: (type, context) => infix(["+"], type, context),
  },
  {
    construct: "pair",
    weight: 35,
    only: "*",
    write: ({ args }, context) => `(${args.map((part) => context.expression(part)).join(", ")})`,
  },
  {
    construct: "list literal",
    weight: 12,
    only: "List",
    write: ({ args: [item] }, context) =>
      `[${context.chance.several(1, 4, () => context.expression(item)).join(", ")}]`,
  },
];
