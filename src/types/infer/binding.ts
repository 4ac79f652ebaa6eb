/** Infers bindings, and makes them polymorphic where the value restriction allows. */
import { inferPattern } from "./pattern.js";
import { inferTerm } from "./expression.js";
import type { DraftBinder, Expectation, Inference } from "./inference.js";
import { constructed } from "../../resolve/primitives.js";
import { type Term, type TermBinding, withoutAnnotations } from "../../resolve/resolved.js";
import type { Binding, Expression, Pattern } from "../typed.js";
import { arityOf, computedArguments, type Slot } from "../values.js";

/** An argument that was moved out of a polymorphic value, so that it is evaluated only once. */
export interface Hoisted {
  readonly binder: DraftBinder;
  readonly value: Expression;
}

const STATEMENT: Expectation = {
  type: constructed("Unit"),
  reason:
    "what stands before `;` gives `()`; drop another result with `let _ = … in`, and separate items with `,`",
};

export function inferBindings(bindings: readonly TermBinding[], context: Inference): Binding[] {
  return bindings.flatMap((binding) => inferBinding(binding, context));
}

function inferBinding(
  { pattern, value: term, recursive, isStatement }: TermBinding,
  context: Inference,
): Binding[] {
  const { solver, conses, records } = context;
  if (pattern.kind !== "bind") {
    const value = inferTerm(term, isStatement ? STATEMENT : { type: solver.fresh() }, context);
    return [{ pattern: inferPattern(pattern, value.type, context), value, recursive }];
  }
  const firstCons = conses.pending.length;
  const firstFieldUse = records.pending.length;
  solver.level++;
  const binder = context.declare(pattern.variable, solver.fresh(), declaredArity(term));
  context.recursiveUses.set(binder.id, []);
  const value = inferTerm(term, { type: binder.type }, context);
  const openFieldUses = records.undecidedSince(firstFieldUse);
  solver.level--;

  // The rest of the definition may still decide a field or a `::`, so every use has the same types.
  const openTypes = [
    ...openFieldUses.flatMap(({ subject, types }) => [subject, ...types]),
    ...conses.undecidedSince(firstCons).flatMap((cons) => Object.values(cons.types)),
  ];
  for (const type of openTypes) {
    if (solver.holdBack(type)) context.lostPolymorphism = true;
  }
  conses.settleSince(firstCons);
  const hoisted = generalise(binder, value, "local", context);
  return [...hoisted, { binder, value }].map((bound) => ({
    pattern: bindPattern(bound.binder, context),
    value: bound.value,
    recursive,
  }));
}

export function declaredArity(term: Term): number {
  const inner = withoutAnnotations(term);
  return inner.kind === "lambda" ? inner.params.length : 0;
}

function bindPattern(binder: DraftBinder, context: Inference): Pattern {
  return context.track({ kind: "bind", binder, type: binder.type, span: binder.span });
}

/** Called at the level that the binder is visible at. */
export function generalise(
  binder: DraftBinder,
  value: Expression,
  kind: "local" | "global",
  context: Inference,
): Hoisted[] {
  const { solver, schemes } = context;
  const computed = computedArguments(value, schemes);
  if (computed === undefined) solver.holdBack(binder.type);
  else for (const { siblings, index } of computed) solver.holdBack(siblings[index].type);
  const generics = solver.genericsOf(binder.type);
  schemes.set(binder.id, { generics, type: binder.type, arity: arityOf(value, schemes) });
  binder.generics = generics.map(({ id }) => id);
  for (const id of binder.generics) context.draft.generics.add(id);
  for (const typeArguments of context.recursiveUses.get(binder.id) ?? []) {
    for (const id of binder.generics) typeArguments.push({ kind: "variable", id });
  }
  context.recursiveUses.delete(binder.id);
  if (computed === undefined || generics.length === 0) return [];
  return computed.map((argument) => hoist(argument, kind, context));
}

/** Leaves a use of a new binder in the argument's place. */
function hoist({ siblings, index }: Slot, kind: "local" | "global", context: Inference): Hoisted {
  const value = siblings[index];
  const { type, span } = value;
  const binder = context.declare({ id: context.solver.reserveId(), name: "_", span }, type);
  const use = context.track({ kind, id: binder.id, typeArguments: [], type, span });
  (siblings as Expression[])[index] = use;
  return { binder, value };
}
