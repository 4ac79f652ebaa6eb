/** The rules that call a function: in full, in part, or with more arguments than it takes. */
import type { Context, Rule } from "../context.js";
import type { Callable } from "../library.js";
import { call, lambda } from "../syntax.js";
import { instantiate, isVariable, substitute, type Type } from "../types.js";
import { closure } from "./value-rules.js";

/** A way to get the wanted type by giving a function some arguments. */
interface Use {
  readonly callable: Callable;
  readonly params: readonly Type[];
  readonly choices: Map<string, Type>;
  readonly weight: number;
}

const UNKNOWN_COST = 20;

function usesOf(callable: Callable, wanted: Type): Use[] {
  const uses: Use[] = [];
  const params: Type[] = [];
  // A parameter that is left open could be given any number.
  const lastLimited = Math.max(-1, ...Object.keys(callable.limits ?? {}).map(Number));
  for (let rest = callable.type; ; rest = rest.args[1]) {
    const choices = instantiate(rest, callable.generics, wanted);
    if (choices !== undefined && params.length > lastLimited) {
      // A function such as `fst` fits everywhere, and would crowd out the others.
      uses.push({ callable, params: [...params], choices, weight: isVariable(rest) ? 1 : 4 });
    }
    if (rest.name !== "->") return uses;
    params.push(rest.args[0]);
  }
}

export function callOneOf(
  callables: readonly Callable[],
  type: Type,
  context: Context,
): string | undefined {
  const uses = callables
    .filter(({ cost }) => context.canAfford(cost))
    .flatMap((callable) => usesOf(callable, type));
  return uses.length === 0 ? undefined : writeCall(context.chance.weighted(uses), context);
}

/** A call with every argument that the definition takes, and the type of its result. */
export function fullCall(callable: Callable, context: Context): { text: string; type: Type } {
  const params: Type[] = [];
  let result = callable.type;
  while (params.length < (callable.arity ?? 1)) {
    params.push(result.args[0]);
    result = result.args[1];
  }
  const choices = new Map<string, Type>();
  const text = writeCall({ callable, params, choices, weight: 1 }, context);
  return { text, type: substitute(result, choices) };
}

function writeCall({ callable, params, choices }: Use, context: Context): string {
  const { name, generics, arity, cost, limits } = callable;
  const { chance, program } = context;
  context.spend(cost);
  chooseGenerics(generics, params, choices, context);
  if (generics.length > 0 && program.functions.includes(callable)) program.note("generic call");
  if (arity !== undefined && params.length < arity) program.note("partial application");
  if (arity !== undefined && params.length > arity) program.note("over-application");

  const args = params.map((general, index) => {
    const limit = limits?.[index];
    if (limit !== undefined) return `${chance.between(1, limit)}`;
    const param = substitute(general, choices);
    if (param.name !== "->" || chance.percent(40)) return context.expression(param);
    program.note("known lambda argument");
    return closure(param, context);
  });
  return args.length === 0 ? name : call(name, ...args);
}

/** Decides the generics that the result leaves open, where possible to suit a variable in scope. */
function chooseGenerics(
  generics: readonly string[],
  params: readonly Type[],
  choices: Map<string, Type>,
  context: Context,
): void {
  const open = (): string[] => generics.filter((generic) => !choices.has(generic));
  for (const param of params.toReversed()) {
    const scheme = substitute(param, choices);
    const variable = context.pickVariable(
      (type) => instantiate(scheme, open(), type) !== undefined,
    );
    if (variable === undefined || context.chance.percent(20)) continue;
    instantiate(scheme, open(), variable.type)?.forEach((type, name) => choices.set(name, type));
  }
  for (const generic of open()) choices.set(generic, context.someType());
}

function callVariable(type: Type, context: Context): string | undefined {
  const callables = context.variables
    .filter((variable) => variable.type.name === "->")
    .map((variable) => ({ ...variable, generics: [], cost: UNKNOWN_COST }));
  return callOneOf(callables, type, context);
}

function callExpression(type: Type, context: Context): string {
  const param = context.program.variable(context.someType());
  const callee = context.chance.percent(50)
    ? lambda([param], context.with(param).expression(type))
    : context.expression({ name: "->", args: [param.type, type] });
  return call(callee, context.expression(param.type));
}

export const CALL_RULES: readonly Rule[] = [
  {
    construct: "library call",
    weight: 22,
    write: (type, context) => callOneOf(context.program.library, type, context),
  },
  {
    construct: "function call",
    weight: 25,
    write: (type, context) => callOneOf(context.program.functions, type, context),
  },
  { construct: "call of a variable", weight: 40, write: callVariable },
  { construct: "call of an expression", weight: 2, write: callExpression },
];
