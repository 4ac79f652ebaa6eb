/** Top-level functions. Each recursion counts down or walks into a value, so it ends. */
import type { Context } from "../context.js";
import { constructorPattern } from "./patterns.js";
import { nextState, trimmed } from "./state.js";
import { call, conditional, construct, letIn, match, namesOf, typesOf } from "../syntax.js";
import type { Arm, Variable } from "../syntax.js";
import { arrow, BOOL, INT, list, named, option, pair, sameType, STRING } from "../types.js";
import { ORDERED_TYPES, variablesOf, type Type } from "../types.js";

/** One kind of top-level function. `context` is fresh for each. */
export interface Template {
  readonly construct: string;
  readonly weight: number;
  declare(context: Context): void;
}

export interface Definition {
  readonly name: string;
  readonly params: readonly Variable[];
  readonly result: Type;
  readonly body: string;
  /** If the first parameter counts a recursion down, the most that it may be. */
  readonly countLimit?: number;
}

/** A guess at the number of cells in a value. */
const CELLS = 10;

export function define(definition: Definition, context: Context): void {
  const { name, params, result, body, countLimit } = definition;
  const type = arrow(...typesOf(params), result);
  context.program.declareFunction(name, namesOf(params), type, body);
  const [generics, arity, cost] = [variablesOf(type), params.length, context.cost];
  const limits = countLimit === undefined ? undefined : { 0: countLimit };
  context.program.functions.push({ name, type, generics, arity, cost, limits });
}

function someParams(least: number, most: number, context: Context): Variable[] {
  return context.chance.several(least, most, () => context.program.variable(context.newType(2)));
}

function plainFunction(params: Variable[], result: Type, context: Context): void {
  const body = context.with(...params).expression(result);
  define({ name: context.program.freshName("f"), params, result, body }, context);
}

function returning(makeResult: (context: Context) => Type): Template["declare"] {
  return (context) => {
    const params = someParams(1, 3, context);
    plainFunction(params, makeResult(context.with(...params)), context);
  };
}

/** Each type variable is also a parameter, so that the body can always find a value of it. */
function genericFunction(context: Context): void {
  const { chance, program } = context;
  const generics = chance.several(1, 2, () => named(`'${program.freshName("t")}`));
  const over = (): Type => {
    const [one, other] = [chance.pick(generics), chance.pick(generics)];
    return chance.pick([one, list(one), option(one), pair(one, other), arrow(one, other)]);
  };
  const types = chance.shuffled([...generics, ...chance.several(0, 2, over)]);
  const params = types.map((type) => program.variable(type));
  plainFunction(params, over(), context);
}

/** Has no annotation, and so stays generic over the types that have `+` and `<`. */
function overloadedFunction({ chance, program }: Context): void {
  const name = program.freshName("sum");
  const body = chance.pick(["x + y + x", "if x < y then x + y else y", "if x >= y then x else y"]);
  program.declarations.push(`fun ${name} x y = ${body}`);
  for (const type of ORDERED_TYPES) {
    program.functions.push({
      name,
      type: arrow(type, type, type),
      generics: [],
      arity: 2,
      cost: 3,
    });
  }
}

function someRecursiveType(context: Context): Type {
  const { chance, program } = context;
  const recursive = program.ownTypes.filter((type) =>
    program.constructorsOf(type).some(({ fields }) => fields.some((f) => sameType(f, type))),
  );
  return chance.pick([...recursive, ...recursive, list(context.newType(1))]);
}

/** Builds a list or a tree of a given depth. */
function unfolding(context: Context): void {
  const { chance, program } = context;
  const [name, result] = [program.freshName("build"), someRecursiveType(context)];
  const params = [program.variable(INT, "n"), ...someParams(0, 1, context)];
  const [count, ...others] = namesOf(params);
  const inner = context.with(...params).repeated(CELLS);
  const isSelf = (field: Type): boolean => sameType(field, result);
  const growing = program.constructorsOf(result).filter(({ fields }) => fields.some(isSelf));
  const layer = (): string => {
    const { name: constructor, fields } = chance.pick(growing);
    const smaller = call(name, `(${count} - 1)`, ...others);
    return construct(
      constructor,
      fields.map((field) => (isSelf(field) ? smaller : inner.expression(field))),
    );
  };
  const deeper = conditional(`${count} % 2 == 0`, layer(), layer());
  const body = conditional(`${count} <= 0`, inner.atDepth(0).expression(result), deeper);
  define({ name, params, result, body, countLimit: result.name === "List" ? 9 : 4 }, context);
}

/** Maps and filters a list or a tree, with the recursion under the constructor. */
function mapping(context: Context): void {
  const { chance, program } = context;
  const [name, result] = [program.freshName("rebuild"), someRecursiveType(context)];
  const [subject, others] = [program.variable(result), someParams(0, 2, context)];
  const recur = (part: Variable): string => call(name, ...namesOf(others), part.name);
  const arms = program.constructorsOf(result).map((constructor): Arm => {
    const { text, variables } = constructorPattern(constructor, context);
    const parts = variables.filter(({ type }) => sameType(type, result));
    const inner = context
      .with(...others, ...variables)
      .without(parts)
      .repeated(CELLS);
    const reordered = chance.shuffled(parts);
    const fields = variables.map((field) => {
      if (!parts.includes(field)) {
        return chance.percent(40) ? field.name : inner.expression(field.type);
      }
      const part = reordered[parts.indexOf(field)];
      return chance.percent(85) ? recur(part) : part.name;
    });
    const rebuilt = construct(constructor.name, fields);
    if (parts.length === 0 || chance.percent(60)) return [text, rebuilt];
    const otherwise = chance.percent(70) ? recur(chance.pick(parts)) : subject.name;
    return [text, conditional(inner.expression(BOOL), rebuilt, otherwise)];
  });
  define({ name, params: [...others, subject], result, body: match(subject.name, arms) }, context);
}

/** Computes something from the results for a value's parts. */
function folding(context: Context): void {
  const { program } = context;
  const [name, result] = [program.freshName("reduce"), context.somePlainType()];
  const subject = program.variable(someRecursiveType(context));
  const arms = program.constructorsOf(subject.type).map((constructor): Arm => {
    const { text, variables } = constructorPattern(constructor, context);
    const parts = variables.filter(({ type }) => sameType(type, subject.type));
    const results = parts.map(() => program.variable(result));
    const inner = context.with(...variables, ...results).repeated(CELLS);
    const combined =
      results.length === 0 ? inner.expression(result) : nextState(results[0], results, inner);
    const body = parts.reduceRight(
      (rest, part, index) => letIn(results[index].name, call(name, part.name), rest),
      combined,
    );
    return [text, body];
  });
  define({ name, params: [subject], result, body: match(subject.name, arms) }, context);
}

/** Reads a bounded number of code points, or each walk could square the size of its input. */
function stringWalk(context: Context): void {
  const { program } = context;
  const name = program.freshName("walk");
  const count = program.variable(INT, "n");
  const [text, point] = [program.variable(STRING), program.variable(STRING)];
  const total = program.variable(context.somePlainType());
  const step = nextState(total, [total], context.with(total, point).repeated(CELLS));
  const onwards = call(name, `(${count.name} - 1)`, "rest", step);
  const body = match(text.name, [
    ['""', total.name],
    [`${point.name} :: rest`, conditional(`${count.name} <= 0`, total.name, onwards)],
  ]);
  const params = [count, text, total];
  define({ name, params, result: total.type, body, countLimit: CELLS }, context);
}

/** Two functions that hand their state back and forth, directly or through a closure. */
function mutualTailCalls(context: Context): void {
  const { chance, program } = context;
  const [ping, pong] = [program.freshName("ping"), program.freshName("pong")];
  const isLong = chance.percent(25);
  const countLimit = isLong ? 200 : 8;
  const count = program.variable(INT, "n");
  const state = chance.several(1, 3, () => program.variable(context.somePlainType()));
  const [params, result] = [[count, ...state], state[0].type];
  const inner = context
    .with(...params)
    .repeated(countLimit)
    .atDepth(isLong ? 1 : 2);
  const handTo = (callee: string): string => {
    const next = state.map((each) =>
      isLong
        ? trimmed(inner.expression(each.type), each.type, inner)
        : nextState(each, state, inner),
    );
    const fewer = `(${count.name} - 1)`;
    const onwards = chance.percent(70)
      ? call(callee, fewer, ...next)
      : letIn("onwards", call(callee, fewer), call("onwards", ...next));
    return conditional(`${count.name} <= 0`, state[0].name, onwards);
  };
  program.declareFunction(pong, namesOf(params), arrow(...typesOf(params), result), handTo(ping));
  define({ name: ping, params, result, body: handTo(pong), countLimit }, context);
}

export const FUNCTION_TEMPLATES: readonly Template[] = [
  { construct: "function", weight: 4, declare: returning((context) => context.someType()) },
  {
    construct: "function that returns a tuple",
    weight: 2,
    declare: returning((context) => pair(context.someType(), context.someType())),
  },
  {
    construct: "function that returns an option",
    weight: 2,
    declare: returning((context) => option(context.someType())),
  },
  {
    construct: "function that returns a function",
    weight: 3,
    declare: returning((context) => arrow(context.newType(0), context.newType(0))),
  },
  { construct: "generic function", weight: 4, declare: genericFunction },
  { construct: "overloaded function", weight: 1, declare: overloadedFunction },
  { construct: "recursive builder", weight: 4, declare: unfolding },
  { construct: "recursion under a constructor", weight: 5, declare: mapping },
  { construct: "recursive fold", weight: 3, declare: folding },
  { construct: "string walk", weight: 2, declare: stringWalk },
  { construct: "mutual tail calls", weight: 2, declare: mutualTailCalls },
];
