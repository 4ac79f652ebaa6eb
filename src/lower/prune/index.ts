/**
 * Decides, once and on the source, what a program does not evaluate. The lowering and the evaluator
 * both start from the result, so every optimisation level agrees on which errors can happen.
 */
import { isUsers } from "../../support/symbols.js";
import type { Definition, TypedProgram } from "../../types/typed.js";
import { inferEffects } from "./effects.js";
import { mergeLambdas } from "./merge-lambdas.js";
import { BindingPruner } from "./unused.js";

/**
 * Merges consecutive lambdas, drops the unused bindings that can reach no effect, and keeps the
 * definitions that `main` or an effectful top-level value needs, in their order. Without a `main`,
 * every definition of the user's is kept.
 */
export function pruneProgram(typed: TypedProgram): TypedProgram {
  const definitions = typed.definitions.map((definition) => ({
    ...definition,
    value: mergeLambdas(definition.value),
  }));
  const hasEffect = inferEffects(definitions);
  const pruner = new BindingPruner(typed.dataTypes, hasEffect);

  const main = typed.main && pruner.prune(typed.main);
  for (const definition of definitions) {
    if (hasEffect(definition) || (main === undefined && isUsers(definition))) {
      pruner.usedGlobals.add(definition.binder.id);
    }
  }

  const byId = new Map(definitions.map((definition) => [definition.binder.id, definition]));
  const kept = new Map<number, Definition>();
  // Pruning a definition adds the globals that it names to the set being iterated.
  for (const id of pruner.usedGlobals) {
    const definition = byId.get(id);
    if (definition === undefined) throw new Error(`global ${id} has no definition`);
    kept.set(id, { ...definition, value: pruner.prune(definition.value) });
  }

  return {
    ...typed,
    definitions: definitions.flatMap((definition) => kept.get(definition.binder.id) ?? []),
    main,
  };
}
