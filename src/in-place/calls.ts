/** Functions as values, and their calls. */
import { mayHold } from "../types/holds.js";
import type { Binder, Type } from "../types/typed.js";
import { freeLocals } from "../types/walk.js";
import { intrinsic } from "./building.js";
import type { Form } from "./forms.js";
import type { Future, Scope } from "./future.js";
import { intrinsicBehind, onlyMatches } from "./intrinsics.js";
import { refusal } from "./refusals.js";
import { type Code, type Sharing, substituted, union, UNIQUE, type Value } from "./values.js";
import type { Walk } from "./walk.js";

/** The most parameters that a closure can name without cells, in constant-time mode. */
const MAX_CLOSURE_PARAMETERS = 5;

export function local(walk: Walk, { id, typeArguments, type }: Form<"local">, scope: Scope): Value {
  const value = scope.get(id)!;
  const { code } = value;
  if (typeArguments.length === 0) return value;
  const instance = walk.cells.fresh(type);
  instance.holds = value.holds;
  instance.code = code && instantiate(walk, code, code.self?.generics ?? [], typeArguments);
  return instance;
}

function instantiate(
  walk: Walk,
  code: Code,
  generics: readonly number[],
  args: readonly Type[],
): Code {
  const types = new Map(code.types);
  generics.forEach((id, index) => types.set(id, substituted(args[index], walk.call.code.types)));
  return { ...code, types };
}

export function global(walk: Walk, { id, typeArguments, type, span }: Form<"global">): Value {
  const { source } = walk.task;
  const definition = source.definition(id);
  const code = definition && source.codeOf(definition);
  const value = walk.cells.shared(type, `\`${definition?.binder.name}\` is a top-level value`);
  if (code) {
    value.code = instantiate(walk, code, definition.binder.generics, typeArguments);
  } else if (definition && mayHold(type, source.dataTypes, ({ kind }) => kind === "function")) {
    throw refusal("global", span);
  }
  return value;
}

export function localFunction(
  walk: Walk,
  lambda: Form<"lambda">,
  scope: Scope,
  self?: Binder,
): Value {
  const free = freeLocals(lambda).filter((id) => id !== self?.id);
  const value = walk.cells.fresh(lambda.type);
  value.holds = free.map((id) => scope.get(id)!);
  const captured = new Map<number, Code>();
  value.holds.forEach(({ code }, index) => code && captured.set(free[index], code));
  const isClosure = value.holds.some(({ code }) => code?.isClosure ?? true);
  const { definition, types } = walk.call.code;
  value.code = { lambda, definition, types, self, captured, isClosure };
  return value;
}

export function apply(walk: Walk, apply: Form<"apply">, scope: Scope, future: Future): Value {
  const { cells } = walk;
  const { callee, type, span } = apply;
  const definition = callee.kind === "global" ? walk.task.source.definition(callee.id) : undefined;
  const behind = definition && intrinsicBehind(definition, apply.args.length);
  if (behind) return intrinsic(walk, behind, apply, scope, future);

  const [{ value: called }, ...args] = walk.all([callee, ...apply.args], scope, future);
  const { code } = called;
  const arity = code?.lambda.params.length;
  const givesFunction = substituted(type, walk.call.code.types).kind === "function";
  if (arity === undefined ? givesFunction : args.length < arity) throw refusal("partial", span);
  if (arity !== undefined && args.length > arity) throw refusal("surplus", span);
  for (const arg of args) {
    const given = arg.value.code;
    if (given?.isClosure) throw refusal("closure", arg.span);
    if (given && given.lambda.params.length > MAX_CLOSURE_PARAMETERS) {
      throw refusal("long", arg.span);
    }
    if (given && !code) throw refusal("stored", arg.span);
  }
  const isReader = cells.keyOf(type) === undefined;
  if (isReader && args[0].value.isUnbuilt && definition && onlyMatches(definition)) {
    return cells.fresh(type);
  }
  const captures = [...new Set(called.withHeld)].map((value) => ({ value, span }));
  const { sharings, keep } = cells.hand([...args, ...captures], future, isReader);
  const described = args.map(({ value }, at) => ({ sharing: sharings[at], code: value.code }));
  const { result, storesShared } = code
    ? walk.task.outcomeOf({ code, args: described }, span)
    : { result: wholly(walk, type, sharings), storesShared: false };
  walk.storesShared ||= storesShared;
  if (storesShared || (!isReader && result.size > 0)) keep();
  return cells.fresh(type, result);
}

/** What a given function returns is as unique as all its arguments were. */
function wholly(walk: Walk, type: Type, args: readonly Sharing[]): Sharing {
  const reason = [...args.reduce(union).values()].at(0);
  const key = walk.cells.keyOf(type);
  return reason === undefined || key === undefined ? UNIQUE : new Map([[key, reason]]);
}
