/** Recursion that no cycle of references shows: through a type, or through a channel. */
import { isBuiltin, partsOf } from "../resolve/primitives.js";
import type { DataTypes } from "../resolve/type.js";
import { stronglyConnectedComponents } from "../support/graph.js";
import { memo } from "../support/memo.js";
import { mayHold } from "../types/holds.js";
import { printType } from "../types/print.js";
import type { Binder, DataType, Definition, Expression, Type } from "../types/typed.js";
import { children, ownBinders } from "../types/walk.js";
import type { Obstacle } from "./refusals.js";

export function expressionsIn(root: Expression): Expression[] {
  const found = [root];
  for (const next of found) for (const child of children(next)) found.push(child);
  return found;
}

/** What the questions about the whole program need of one top-level value. */
export interface Sites {
  /** Each use of a global, and of a polymorphic local. */
  readonly uses: readonly Expression[];
  readonly channels: readonly Expression[];
  readonly polymorphic: readonly Binder[];
}

/** Kept, so that an editor does not walk the modules that an edit leaves alone. */
const sites = new WeakMap<Expression, Sites>();

export function sitesIn(root: Expression): Sites {
  return memo(sites, root, () => {
    const all = expressionsIn(root);
    const isUse = (each: Expression): boolean =>
      each.kind === "global" || (each.kind === "local" && each.typeArguments.length > 0);
    return {
      uses: all.filter(isUse),
      channels: all.filter(({ kind, type }) => kind === "intrinsic" && isBuiltin(type, "Chan")),
      polymorphic: all.flatMap(ownBinders).filter(({ generics }) => generics.length > 0),
    };
  });
}

function typesIn(roots: readonly Type[]): Type[] {
  const found = new Set(roots);
  for (const next of found) for (const part of partsOf(next)) found.add(part);
  return [...found];
}

/** By the id of each type that occurs to the left of an arrow in its own definition. */
export function selfApplyingTypes(declared: readonly DataType[]): Map<number, Obstacle> {
  const places = new Map(declared.map(({ symbol }, at) => [symbol.id, at]));
  const placeOf = (type: Type): number[] =>
    type.kind === "constructed" && places.has(type.symbol.id) ? [places.get(type.symbol.id)!] : [];
  const fieldsOf = ({ constructors }: DataType): Type[] =>
    constructors.flatMap(({ fields }) => fields);

  // The parameters that stand to the left of an arrow, in their own type or in one it passes them to.
  const consumed = new Set<number>();
  const leftOfArrows = (fields: readonly Type[]): Type[] =>
    typesIn(
      typesIn(fields).flatMap((type) => {
        if (type.kind === "function") return [type.from];
        const parameters = placeOf(type).flatMap((place) => declared[place].parameters);
        return partsOf(type).filter((_, at) => consumed.has(parameters[at]));
      }),
    );
  for (let known = -1; known !== consumed.size;) {
    known = consumed.size;
    for (const type of leftOfArrows(declared.flatMap(fieldsOf))) {
      if (type.kind === "variable") consumed.add(type.id);
    }
  }

  const refused = new Map<number, Obstacle>();
  const graph = declared.map((each) => typesIn(fieldsOf(each)).flatMap(placeOf));
  for (const group of stronglyConnectedComponents(graph)) {
    const members = new Set(group);
    for (const { symbol, constructors } of group.map((place) => declared[place])) {
      const culprit = constructors.find(({ fields }) =>
        leftOfArrows(fields)
          .flatMap(placeOf)
          .some((place) => members.has(place)),
      );
      if (culprit === undefined) continue;
      refused.set(symbol.id, {
        span: culprit.span,
        reason: `the type \`${symbol.name}\` occurs to the left of an arrow in its own definition, which gives recursion that no call shows`,
        hint: `hold data in \`${culprit.symbol.name}\` in place of that function, or let the function take another type`,
      });
    }
  }
  return refused;
}

/**
 * The expressions that make a channel whose events can hold code or signals. Such an event can put
 * in a signal something that reads that signal. Generic code is judged where its types are chosen.
 */
export function knottingChannels(
  definitions: readonly Definition[],
  dataTypes: DataTypes,
): Map<Expression, Obstacle> {
  const found = definitions.map(({ value }) => sitesIn(value));
  const expressions = found.flatMap(({ uses }) => uses);
  const makers = found.flatMap(({ channels }) => channels);
  const carried = new Set<number>();
  const carry = (types: readonly Type[]): void => {
    for (const type of typesIn(types)) if (type.kind === "variable") carried.add(type.id);
  };
  carry(makers.map(({ type }) => type));
  const refused = new Map<Expression, Obstacle>();
  if (carried.size === 0) return refused;

  const binders = new Map<number, Binder>();
  for (const binder of [
    ...definitions.map((each) => each.binder),
    ...found.flatMap(({ polymorphic }) => polymorphic),
  ]) {
    binders.set(binder.id, binder);
  }
  const eventsOf = (use: Expression): readonly Type[] => {
    if (use.kind !== "local" && use.kind !== "global") return [];
    const generics = binders.get(use.id)?.generics ?? [];
    return use.typeArguments.filter((_, at) => carried.has(generics[at]));
  };
  for (let known = 0; known !== carried.size;) {
    known = carried.size;
    carry(expressions.flatMap(eventsOf));
  }
  const isCode = (type: Type): boolean => isBuiltin(type, "->", "Signal", "Later", "Delayed");
  for (const use of expressions) {
    const event = eventsOf(use).find((type) => mayHold(type, dataTypes, isCode));
    if (event === undefined) continue;
    refused.set(use, {
      span: use.span,
      reason: `a channel carries \`${printType(event)}\`, so a signal could come to hold something that reads that signal`,
      hint: "send plain data, and choose the function or signal where the event arrives",
    });
  }
  return refused;
}
