/**
 * Writes the rule's plan into the program. Each of the user's `@in_place` functions, and a copy of
 * each function that it reaches, is _sealed_: every constructor names the cell that it takes, and
 * the optimiser leaves the function as it is.
 */
import { DataTypes } from "../resolve/type.js";
import { memo } from "../support/memo.js";
import { isUsers } from "../support/symbols.js";
import type { Definition, Expression, Type, TypedProgram } from "../types/typed.js";
import { children, mapChildren, ownBinders } from "../types/walk.js";
import { lookupIn } from "./check.js";
import type { Rebuild, SealedDefinition } from "./forms.js";
import { Planner } from "./plan.js";
import { Proof } from "./prove.js";
import { everyPart, isInPlace, Source } from "./source.js";
import type { Plan } from "./uses.js";

/** Above the ids of any program, so that a copy's id is this much more than its original's. */
const COPY_IDS = 2 ** 40;

function keepsItsPlace(definition: Definition): boolean {
  return isUsers(definition) && isInPlace(definition);
}

function withPlan(root: Expression, plan: Plan, sealedId: (id: number) => number): Expression {
  const binders = everyPart(root).flatMap(ownBinders);
  const types = new Map<number, Type>(binders.map(({ id, type }) => [id, type]));
  const rewrite = (original: Expression): Expression => {
    if (original.kind === "global") return { ...original, id: sealedId(original.id) };
    const expression = mapChildren(original, rewrite);
    const cell = plan.get(original);
    if (!cell) return expression;
    const { id } = cell;
    const { type, span } = expression;
    const old: Expression = { kind: "local", id, typeArguments: [], type: types.get(id)!, span };
    const tag = expression.kind === "construct" ? expression.tag : 0;
    const args = [...children(expression), old];
    const rebuild: Rebuild = {
      kind: "intrinsic",
      name: "rebuild",
      args,
      tag,
      oldTag: cell.tag,
      type,
      span,
    };
    return rebuild;
  };
  return rewrite(root);
}

/** For a program that has passed the check. */
export function sealProgram(program: TypedProgram): TypedProgram {
  const promising = program.definitions.filter(keepsItsPlace);
  if (promising.length === 0) return program;
  const source = new Source(new DataTypes(program.dataTypes), lookupIn(program.definitions));
  const planner = new Planner(source);
  for (const definition of promising) {
    new Proof(source, planner, isInPlace).attempt(source.codeOf(definition)!);
  }

  const ids = new Map(promising.map((definition) => [definition, definition.binder.id]));
  const sealedId = (id: number): number => {
    const definition = source.definition(id)!;
    // A built-in is written out at its use, and so is sealed with the function that it is in.
    const isCopied =
      definition.value.kind === "lambda" && definition.symbol.home.origin !== "builtin";
    return isCopied ? memo(ids, definition, () => id + COPY_IDS) : id;
  };
  const sealed = new Map<Definition, SealedDefinition>();
  // Writing a definition adds those that it names to the map being iterated.
  for (const [definition, id] of ids) {
    const value = withPlan(source.codeOf(definition)!.lambda, planner.plan, sealedId);
    const binder = { ...definition.binder, id };
    sealed.set(definition, { ...definition, binder, value, isSealed: true });
  }
  const definitions = program.definitions.flatMap((definition) => [
    ...(keepsItsPlace(definition) ? [] : [definition]),
    ...(sealed.has(definition) ? [sealed.get(definition)!] : []),
  ]);
  return { ...program, definitions };
}
