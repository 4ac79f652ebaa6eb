/** The rules that bind, branch and repeat. They can give a value of any type. */
import { ROUNDS, type Context, type Rule } from "../context.js";
import { leaf } from "../leaves.js";
import { constructorPattern, somePattern, totalPattern, type Pattern } from "./patterns.js";
import { nextState } from "./state.js";
import { annotated, build, call, conditional, lambda, letIn, match } from "../syntax.js";
import { namesOf, type Arm, type Variable } from "../syntax.js";
import { BOOL, dict, INT, isScalar, isVariable, list, ORDERED_TYPES, pair } from "../types.js";
import { sameType, type Type } from "../types.js";

const OPAQUE_TYPES = ["->", "Array", "Float", "Unit", "Later", "Delayed", "Chan", "Dict"];

function binding(type: Type, context: Context): string {
  const variable = context.program.variable(context.someType());
  const value = context.expression(variable.type);
  return letIn(variable.name, value, context.with(variable).expression(type));
}

function patternBinding(type: Type, context: Context): string {
  const { chance, program } = context;
  const subject =
    context.pickVariable(({ name }) => name === "*")?.type ??
    pair(context.someType(), context.someType());
  const risky = program.mayFail && chance.percent(15);
  const { text, variables } = risky
    ? somePattern(subject, 2, context)
    : totalPattern(subject, context);
  const value = annotated(context.expression(subject), subject);
  return letIn(text, value, context.with(...variables).expression(type));
}

function matching(type: Type, context: Context): string | undefined {
  const { chance, program } = context;
  const hasParts = (each: Type): boolean => !isVariable(each) && !OPAQUE_TYPES.includes(each.name);
  const variable = chance.percent(70) ? context.pickVariable(hasParts) : undefined;
  const subjectType = variable?.type ?? context.someType();
  if (!hasParts(subjectType)) return undefined;
  const subject = variable?.name ?? context.expression(subjectType);

  const patterns = chance.several(0, 2, () => somePattern(subjectType, 3, context));
  const guardable = patterns.length;
  const constructors = program.constructorsOf(subjectType);
  if (constructors.length > 0 && chance.percent(60)) {
    patterns.push(...constructors.map((each) => constructorPattern(each, context)));
  } else {
    patterns.push(somePattern(subjectType, 1, context));
    if (!program.mayFail || chance.percent(85)) patterns.push({ text: "_", variables: [] });
  }
  const arm = ({ text, variables }: Pattern, index: number): Arm => {
    const inner = context.with(...variables);
    if (index >= guardable || chance.percent(65)) return [text, inner.expression(type)];
    program.note("guard");
    return [`${text} if ${inner.expression(BOOL)}`, inner.expression(type)];
  };
  // `::` means three things, and the subject may be an expression that does not say which.
  return match(annotated(subject, subjectType), patterns.map(arm));
}

/** Takes a value apart and builds one like it, which can reuse the cell if it was unique. */
function rebuild(type: Type, context: Context): string | undefined {
  const constructors = context.program.constructorsOf(type);
  if (constructors.length === 0) return undefined;
  const subject = annotated(context.expression(type), type);
  const arms = constructors.map((constructor): Arm => {
    const { text, variables } = constructorPattern(constructor, context);
    const inner = context.with(...variables);
    const built = context.chance.percent(70) ? constructor : context.chance.pick(constructors);
    const keepOrChange = (field: Type): string => {
      const old = context.chance.pickIfAny(variables.filter((each) => sameType(each.type, field)));
      return old !== undefined && context.chance.percent(60) ? old.name : inner.expression(field);
    };
    return [text, build(built, built.fields.map(keepOrChange))];
  });
  return match(subject, arms);
}

/** Reads a field, gives its cell away to be freed, and only then uses the field. */
function outliving(type: Type, context: Context): string | undefined {
  if (isScalar(type)) return undefined;
  const [whole, field] = ["whole", "v"].map((stem) => context.program.freshName(stem));
  // A recursive function hides what it returns from the optimiser, and owns what it is given.
  const hidden = (item: string): string => call("list_reverse", `[${item}]`);
  const otherwise = leaf(type, context);
  const afterwards = conditional(call("list_is_empty", hidden(whole)), otherwise, field);
  const opened = letIn(`(${field}, _)`, whole, afterwards);
  return match(hidden(`(${annotated(context.expression(type), type)}, 0)`), [
    ["[]", otherwise],
    [`${whole} :: _`, opened],
  ]);
}

/** The parts of a counted repetition, whichever way it is then written. */
interface Repetition {
  readonly variables: readonly Variable[];
  readonly initial: readonly string[];
  readonly isOver: string;
  readonly result: string;
  readonly next: readonly string[];
}

function repetition(type: Type, context: Context): Repetition {
  const { chance, program } = context;
  const counter = program.variable(INT, "i");
  const state = chance.several(1, 2, (index) =>
    program.variable(index === 0 && program.isPlain(type) ? type : context.somePlainType()),
  );
  const inner = context.with(counter, ...state);
  const round = inner.repeated(ROUNDS);
  const [first] = state;
  return {
    variables: [counter, ...state],
    initial: ["0", ...state.map((variable) => context.expression(variable.type))],
    isOver: `${counter.name} >= ${chance.between(0, ROUNDS)}`,
    result: first.type === type && chance.percent(70) ? first.name : inner.expression(type),
    next: [`(${counter.name} + 1)`, ...state.map((each) => nextState(each, state, round))],
  };
}

function loop(type: Type, context: Context): string | undefined {
  if (!context.canAffordLoop()) return undefined;
  const { variables, initial, isOver, result, next } = repetition(type, context);
  const start = variables.map(({ name }, index) => `${name} = ${initial[index]}`).join(", ");
  return `(loop ${start} in if ${isOver} then break ${result} else next ${next.join(" ")})`;
}

function localRecursion(type: Type, context: Context): string | undefined {
  if (!context.canAffordLoop()) return undefined;
  const { variables, initial, isOver, result, next } = repetition(type, context);
  const name = context.program.freshName("go");
  const body = conditional(isOver, result, call(name, ...next));
  return letIn(`fun ${name} ${namesOf(variables).join(" ")}`, body, call(name, ...initial));
}

function fold(type: Type, context: Context): string | undefined {
  const { chance, program } = context;
  if (!program.isPlain(type) || !context.canAffordLoop()) return undefined;
  const total = program.variable(type);
  const item = program.variable(context.someTypeInside("List"));
  const body = nextState(total, [total], context.with(total, item).repeated(ROUNDS));
  const args = [context.expression(type), context.expression(list(item.type))];
  return chance.percent(70)
    ? call("list_fold", lambda([total, item], body), ...args)
    : call("list_fold_right", lambda([item, total], body), ...args);
}

function dictFold(type: Type, context: Context): string | undefined {
  const { chance, program } = context;
  if (!program.isPlain(type) || !context.canAffordLoop()) return undefined;
  const known = context.pickVariable(({ name }) => name === "Dict")?.type;
  const folded = known ?? dict(chance.pick(ORDERED_TYPES), context.someType());
  const params = [type, ...folded.args].map((each) => program.variable(each));
  const [total] = params;
  const step = lambda(params, nextState(total, [total], context.with(...params).repeated(ROUNDS)));
  return call("dict_fold", step, context.expression(type), context.expression(folded));
}

/** One local function, used at two types. */
function localGeneric(type: Type, context: Context): string {
  const name = context.program.freshName("choose");
  const chooser = `(fun x y -> ${conditional(context.expression(BOOL), "x", "y")})`;
  const use = (at: Type, where: Context): string =>
    call(name, where.expression(at), leaf(at, where));
  const other = context.program.variable(context.someType());
  const body = letIn(other.name, use(other.type, context), use(type, context.with(other)));
  return letIn(name, chooser, body);
}

function printing(type: Type, context: Context): string | undefined {
  if (!context.program.hasInnerEffects) return undefined;
  return `(${call("say", leaf(context.someType(), context))}; ${context.expression(type)})`;
}

/** Uses one value twice, so that its cell is not unique. */
function sharing(type: Type, context: Context): string | undefined {
  const shared = context.program.variable(context.someType());
  if (isScalar(shared.type)) return undefined;
  const both = context.program.variable(pair(shared.type, shared.type));
  const body = context.with(shared, both).expression(type);
  const value = context.expression(shared.type);
  return letIn(shared.name, value, letIn(both.name, `(${shared.name}, ${shared.name})`, body));
}

export const CONTROL_RULES: readonly Rule[] = [
  { construct: "variable", weight: 30, write: (type, context) => context.variableOf(type)?.name },
  { construct: "let", weight: 5, write: binding },
  { construct: "let with a pattern", weight: 3, write: patternBinding },
  { construct: "match", weight: 14, write: matching },
  { construct: "match and rebuild", weight: 8, write: rebuild },
  { construct: "field that outlives its cell", weight: 2, write: outliving },
  { construct: "loop", weight: 3, write: loop },
  { construct: "local recursion", weight: 2, write: localRecursion },
  { construct: "fold", weight: 4, write: fold },
  { construct: "fold of a dictionary", weight: 1, write: dictFold },
  { construct: "local generic function", weight: 1, write: localGeneric },
  { construct: "effect inside an expression", weight: 6, write: printing },
  { construct: "sharing", weight: 2, write: sharing },
  {
    construct: "if",
    weight: 7,
    write: (type, context) =>
      conditional(context.expression(BOOL), context.expression(type), context.expression(type)),
  },
];
