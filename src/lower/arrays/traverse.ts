/** The loops of one part: a nest if its rank is known, and otherwise a loop over runs. */
import { intLiteral } from "../../ir/build.js";
import type { Atom } from "../../ir/ir.js";
import type { Expression } from "../../types/typed.js";
import { buildList } from "../literals.js";
import { nameFor } from "../patterns/bind.js";
import { forEachIndexInRuns } from "./any-rank.js";
import { type Part, isInhabited } from "./parts.js";
import type { Vector } from "./shapes.js";
import { type Carried, type Site, ZERO } from "./site.js";

/**
 * `offset` is the row-major position of the index in the shape, if there is one. `counters` are the
 * items of the index, if each is the counter of a loop. `body` is to be lowered for the value.
 */
export type Visit = (
  body: Expression,
  offset: Atom,
  carried: Carried,
  counters?: readonly Atom[],
) => Carried;

/** The indices of a part that differ only on the last axis. */
export interface Row {
  readonly leading: readonly Atom[];
  /** The offset at which the last axis would be 0. */
  readonly origin: Atom;
  readonly from: Atom;
  readonly to: Atom;
}

export function hasRows({ rank }: Part): boolean {
  return rank.kind === "int" && rank.value > 0n;
}

function counterName({ source: { index } }: Part, axis: number): string {
  return index.kind === "list" && axis < index.items.length ? nameFor(index.items[axis], "i") : "i";
}

/** For a part that `hasRows`. */
export function forEachRow(
  site: Site,
  part: Part,
  shape: Vector | undefined,
  initial: Carried,
  visit: (row: Row, carried: Carried) => Carried,
): Carried {
  const rank = part.rank.kind === "int" ? Number(part.rank.value) : 0;
  const axes = Array.from({ length: rank }, (_, axis) => intLiteral(axis));
  const lower = axes.map((axis) => part.lower.at(axis));
  const upper = axes.map((axis) => part.upper.at(axis));
  const extents = axes.map((axis) => shape?.at(axis) ?? ZERO);
  const nest = (leading: readonly Atom[], origin: Atom, carried: Carried): Carried => {
    const axis = leading.length;
    const [from, to] = [lower[axis], upper[axis]];
    if (axis === rank - 1) return visit({ leading, origin, from, to }, carried);
    const round = (counter: Atom, inner: Carried): Carried => {
      const next = site.multiply(site.add(origin, counter), extents[axis + 1], "row");
      return nest([...leading, counter], next, inner);
    };
    return site.repeat(from, to, carried, round, counterName(part, axis));
  };
  return site.when(isInhabited(site, part), initial, () => nest([], ZERO, initial));
}

function bindIndex(site: Site, { source: { index } }: Part, items: readonly Atom[]): void {
  const { frame, place } = site;
  if (index.kind === "bind") {
    frame.declare(index.binder, buildList(frame, index.type, items, place, index.binder.name));
  }
  if (index.kind !== "list") return;
  index.items.forEach((item, axis) => {
    // A pattern of another rank has already failed its check, and this code never runs.
    if (item.kind === "bind") frame.declare(item.binder, items[axis] ?? ZERO);
  });
}

/**
 * Visits a part's indices in row-major order, each with the names of the pattern bound for `body`.
 */
export function forEachIndex(
  site: Site,
  { part, shape, body }: { part: Part; shape?: Vector; body: Expression },
  initial: Carried,
  visit: Visit,
): Carried {
  if (part.rank.kind !== "int") {
    return forEachIndexInRuns(site, { part, shape, body }, initial, visit);
  }
  if (!hasRows(part)) {
    bindIndex(site, part, []);
    return visit(body, ZERO, initial);
  }
  return forEachRow(site, part, shape, initial, ({ leading, origin, from, to }, outer) => {
    const round = (counter: Atom, carried: Carried): Carried => {
      const counters = [...leading, counter];
      bindIndex(site, part, counters);
      return visit(body, site.add(origin, counter), carried, counters);
    };
    return site.repeat(from, to, outer, round, counterName(part, leading.length));
  });
}
