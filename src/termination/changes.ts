/** Size-change graphs: how the measures after one or more calls compare with those before. */
import { type Case, casesOf, type Unknowns } from "./facts.js";
import { constantOf, type Linear, minus, plus, times, unknown } from "./linear.js";
import type { Measure, Reference } from "./routines.js";

const MAX_BOUNDS = 64;

/** A tested bound: the first measure cannot fall far, as long as none of the others grows. */
export type Bound = readonly number[];

export interface Change {
  /** For each measure before, those after that are no greater: true if they are smaller. */
  readonly arcs: readonly ReadonlyMap<number, boolean>[];
  /** In the measures before, by their text. */
  readonly bounds: ReadonlyMap<string, Bound>;
}

/** A bound is of use only while all its measures are followed. */
function changeOf(arcs: Change["arcs"], bounds: readonly Bound[]): Change {
  const followed = bounds
    .filter((bound) => bound.every((place) => arcs[place].size > 0))
    .map(([mover, ...steady]) => [mover, ...new Set(steady.sort((one, other) => one - other))])
    .slice(0, MAX_BOUNDS);
  return { arcs, bounds: new Map(followed.map((bound) => [bound.join(), bound])) };
}

function amountOf({ kind }: Measure, value: Measure["value"]): Linear {
  if (kind === "size" || kind === "sizes") return value.size;
  return kind === "up" ? times(value.int, -1n) : value.int;
}

/** True if `after` is smaller, false if it is no greater, and undefined if neither is proven. */
function compare(known: Case, before: Linear, after: Linear): boolean | undefined {
  const fall = minus(before, after);
  if (!known.provesAtLeast(fall, 0n)) return undefined;
  return known.provesAtLeast(fall, 1n);
}

function compareMagnitudes(known: Case, before: Linear, after: Linear): boolean | undefined {
  if (constantOf(minus(before, after)) === 0n) return false;
  const magnitude = [before, times(before, -1n)].find((each) => known.provesAtLeast(each, 0n));
  if (magnitude === undefined) return undefined;
  const sides = [after, times(after, -1n)].map((side) => compare(known, magnitude, side));
  return sides.includes(undefined) ? undefined : sides.every(Boolean);
}

/** The bounds that the tests of a case put on one `Int` measure of the caller. */
export function boundsOn(
  place: number,
  measures: readonly Measure[],
  known: Case,
  unknowns: Unknowns,
): Bound[] {
  const own = amountOf(measures[place], measures[place].value);
  if (known.bounds(own)) return [[place]];
  const bounds: Bound[] = [];
  for (const id of known.relatedTo(own)) {
    if (own.terms.has(id) || unknowns.get(id).kind !== "int") continue;
    for (const [kind, sign] of [["down", 1n] as const, ["up", -1n] as const]) {
      if (!known.bounds(plus(own, unknown(id), sign))) continue;
      const other = measures.findIndex(
        (each) => each.kind === kind && each.value.sum.terms.has(id),
      );
      bounds.push(other < 0 ? [place, ...unknowns.get(id).origins] : [place, other]);
    }
  }
  return bounds;
}

/** What a reference passes for each measure that is the callee's own. */
function passedBy({ to, args }: Reference): Map<number, Linear> {
  const passed = new Map<number, Linear>();
  to.measures.forEach((measure, place) => {
    const value = place < to.inherited ? undefined : measure.select(args ?? []);
    if (value) passed.set(place, amountOf(measure, value));
  });
  return passed;
}

export function casesAt(reference: Reference, unknowns: Unknowns): Case[] {
  return casesOf(unknowns, reference.path, [...passedBy(reference).values()]);
}

/** Every run of the reference fits one of these. */
export function changesOf(reference: Reference, unknowns: Unknowns): Change[] {
  const { from, to } = reference;
  const passed = passedBy(reference);
  return casesAt(reference, unknowns).map((known) => {
    const arcs = from.measures.map((measure, place) => {
      const row = new Map<number, boolean>(place < to.inherited ? [[place, false]] : []);
      const before = amountOf(measure, measure.value);
      const related = known.relatedTo(before);
      const isTested = [...related].some((id) => known.mentioned.has(id));
      for (const [target, after] of passed) {
        if (to.measures[target].kind !== measure.kind) continue;
        const ids = [...after.terms.keys()];
        if (!(ids.length === 0 ? isTested : ids.some((id) => related.has(id)))) continue;
        const shrinks = (measure.kind === "magnitude" ? compareMagnitudes : compare)(
          known,
          before,
          after,
        );
        if (shrinks !== undefined) row.set(target, shrinks);
      }
      return row;
    });
    const bounds = from.measures.flatMap((measure, place) =>
      needsBound(measure) && arcs[place].size > 0
        ? boundsOn(place, from.measures, known, unknowns)
        : [],
    );
    return changeOf(arcs, bounds);
  });
}

/** Forgets how a measure compares with any but the one that has its place or name. */
export function withoutSwaps({ arcs, bounds }: Change, { from, to }: Reference): Change {
  const kept = arcs.map((row, source) => {
    const isSame = (target: number): boolean =>
      target === source || (from !== to && to.measures[target].name === from.measures[source].name);
    return new Map([...row].filter(([target]) => isSame(target)));
  });
  return changeOf(kept, [...bounds.values()]);
}

function needsBound({ kind }: Measure): boolean {
  return kind === "down" || kind === "up";
}

/** A bound that a later call tests, in the measures that are at least as great before. */
function boundsBefore({ arcs }: Change, bound: Bound): Bound[] {
  let found: Bound[] = [[]];
  for (const place of bound) {
    const sources = arcs.flatMap((row, source) => (row.has(place) ? [source] : []));
    found = found.flatMap((start) => sources.map((source) => [...start, source]));
    found = found.slice(0, MAX_BOUNDS);
  }
  return found;
}

export function composed(first: Change, second: Change): Change {
  const arcs = first.arcs.map((row) => {
    const reached = new Map<number, boolean>();
    for (const [middle, shrinks] of row) {
      for (const [target, thenShrinks] of second.arcs[middle]) {
        reached.set(target, shrinks || thenShrinks || reached.get(target) === true);
      }
    }
    return reached;
  });
  const later = [...second.bounds.values()].flatMap((bound) => boundsBefore(first, bound));
  return changeOf(arcs, [...first.bounds.values(), ...later]);
}

function arcsWithin(weaker: Change, stronger: Change): boolean {
  return weaker.arcs.every((row, source) => {
    for (const [target, shrinks] of row) {
      const other = stronger.arcs[source].get(target);
      if (other === undefined || (shrinks && !other)) return false;
    }
    return true;
  });
}

/** Whether all that the first says, the second says too. */
export function saysNoMore(weaker: Change, stronger: Change): boolean {
  return (
    arcsWithin(weaker, stronger) &&
    [...weaker.bounds.keys()].every((key) => stronger.bounds.has(key))
  );
}

export function haveSameArcs(one: Change, other: Change): boolean {
  return arcsWithin(one, other) && arcsWithin(other, one);
}

/** Of a cycle: whether some measure comes back smaller, and cannot do so for ever. */
export function descends({ arcs, bounds }: Change, measures: readonly Measure[]): boolean {
  const shrinks = (place: number): boolean => arcs[place].get(place) === true;
  const holds = (place: number): boolean => arcs[place].has(place);
  return (
    measures.some((measure, place) => !needsBound(measure) && shrinks(place)) ||
    [...bounds.values()].some(([mover, ...steady]) => shrinks(mover) && steady.every(holds))
  );
}
