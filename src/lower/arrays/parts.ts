/** The parts of a with-loop: their bounds, which are all checked before any body runs. */
import { intLiteral } from "../../ir/build.js";
import type { Atom } from "../../ir/ir.js";
import type { Expression, WithPart } from "../../types/typed.js";
import { valueOf } from "../expressions.js";
import { type Vector, vectorOfList } from "./shapes.js";
import { ONE, type Site, ZERO } from "./site.js";

export type WithLoop = Expression & { kind: "with" };

/** What is left of a with-loop that was folded: it makes no array, and its bodies only check. */
export type OnlyChecked = WithLoop & { readonly isOnlyChecked: true };

export function isOnlyChecked(loop: WithLoop): loop is OnlyChecked {
  return "isOnlyChecked" in loop;
}

export interface Bounds {
  readonly source: WithPart;
  readonly lower: Vector;
  readonly upper: Vector;
}

export interface Part extends Bounds {
  /** A literal if anything in the with-loop tells it. */
  readonly rank: Atom;
  /** How many indices it has. */
  readonly volume: Atom;
}

export function evaluateBounds(site: Site, loop: WithLoop): Bounds[] {
  const evaluate = (bound: Expression, hint: string): Vector =>
    vectorOfList(site, valueOf(site.frame, bound, hint));
  return loop.parts.map((source) => {
    return {
      source,
      lower: evaluate(source.lower, "lower"),
      upper: evaluate(source.upper, "upper"),
    };
  });
}

function describe({ lower, upper }: Bounds): (string | Atom)[] {
  return ["the part from ", lower.text(), " to ", upper.text()];
}

/** The rank of the index pattern, unless that is a name for the whole index. */
function patternRank({ source: { index } }: Bounds): Atom[] {
  return index.kind === "list" ? [intLiteral(index.items.length)] : [];
}

function checkRanks(site: Site, bounds: Bounds, rank: Atom, shape: Vector | undefined): void {
  const hasRank = (other: Atom): Atom => site.op("int_eq", [other, rank], "same");
  site.require(site.and(hasRank(bounds.lower.rank), hasRank(bounds.upper.rank)), () =>
    shape
      ? [...describe(bounds), " has the wrong rank for shape ", shape.text()]
      : [...describe(bounds), " has the wrong rank for an index of rank ", rank],
  );
  for (const named of patternRank(bounds)) {
    site.require(hasRank(named), () => {
      return [...describe(bounds), " has the wrong rank for an index of rank ", named];
    });
  }
}

function checkInside(site: Site, part: Part, shape: Vector): void {
  const isInside = site.everyAxis(part.rank, (axis) =>
    site.and(
      site.op("int_le", [ZERO, part.lower.at(axis)], "inside"),
      site.op("int_le", [part.upper.at(axis), shape.at(axis)], "inside"),
    ),
  );
  const sticksOut = site.and(isInhabited(site, part), site.not(isInside));
  site.require(site.not(sticksOut), () => {
    return [...describe(part), " is out of bounds for shape ", shape.text()];
  });
}

function checkApart(site: Site, earlier: Part, later: Part): void {
  const startsBeforeEnd = (first: Part, second: Part, axis: Atom): Atom =>
    site.op("int_lt", [first.lower.at(axis), second.upper.at(axis)], "meets");
  const meet = site.everyAxis(later.rank, (axis) =>
    site.and(startsBeforeEnd(earlier, later, axis), startsBeforeEnd(later, earlier, axis)),
  );
  const overlap = site.and(site.and(isInhabited(site, earlier), isInhabited(site, later)), meet);
  site.require(site.not(overlap), () => [...describe(later), " overlaps ", ...describe(earlier)]);
}

export function isInhabited(site: Site, { volume }: Part): Atom {
  return site.op("int_lt", [ZERO, volume], "inhabited");
}

/**
 * A `fold` has no shape, and takes its rank from its first bound. An empty part may lie anywhere.
 */
export function checkParts(site: Site, all: readonly Bounds[], shape?: Vector): Part[] {
  const wanted = (shape ?? all[0].lower).rank;
  for (const bounds of all) checkRanks(site, bounds, wanted, shape);
  const ranks = all.flatMap((each) => [...patternRank(each), each.lower.rank, each.upper.rank]);
  const rank = ranks.find((each) => each.kind === "int") ?? wanted;

  const parts: Part[] = [];
  for (const bounds of all) {
    const volume = site.overAxes(rank, ONE, (axis, product) => {
      const size = site.op("range_size", [bounds.lower.at(axis), bounds.upper.at(axis)], "size");
      return product === ONE ? size : site.op("size_mul", [product, size], "volume");
    });
    const part = { ...bounds, rank, volume };
    if (shape) checkInside(site, part, shape);
    for (const earlier of parts) checkApart(site, earlier, part);
    parts.push(part);
  }
  return parts;
}
