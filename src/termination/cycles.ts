/** The size-change principle: every way to go round for ever must shrink something for ever. */
import { stronglyConnectedComponents } from "../support/graph.js";
import { memo } from "../support/memo.js";
import { withCallersTests } from "./arrivals.js";
import {
  type Change,
  changesOf,
  composed,
  descends,
  haveSameArcs,
  saysNoMore,
  withoutSwaps,
} from "./changes.js";
import type { Unknowns } from "./facts.js";
import type { Reference, Routine } from "./routines.js";

/** For one recursive group, the graphs that may be composed or compared. */
export const MAX_WORK = 1_000_000;

export interface Cycle {
  readonly references: readonly Reference[];
  /** The search stopped at the limit, so the cycle may well end. */
  readonly isBeyondLimit: boolean;
}

/** A sequence of references, by its last one. */
interface Walk {
  readonly change: Change;
  readonly last: Reference;
  readonly before?: Walk;
}

function referencesOf(walk: Walk): Reference[] {
  const references: Reference[] = [];
  for (let at: Walk | undefined = walk; at; at = at.before) references.push(at.last);
  return references.reverse();
}

/** The references that lie on cycles, in sets that share no routine. */
function recursiveGroups(references: readonly Reference[]): Reference[][] {
  const numbers = new Map<Routine, number>();
  const numberOf = (routine: Routine): number => memo(numbers, routine, () => numbers.size);
  const edges = references.map(({ from, to }) => [numberOf(from), numberOf(to)]);
  const graph = Array.from(numbers, (): number[] => []);
  for (const [from, to] of edges) graph[from].push(to);
  const componentOf = new Map(
    stronglyConnectedComponents(graph).flatMap((nodes, at) => nodes.map((node) => [node, at])),
  );
  const groups = new Map<number | undefined, Reference[]>();
  edges.forEach(([from, to], at) => {
    const component = componentOf.get(from);
    if (component === componentOf.get(to)) memo(groups, component, () => []).push(references[at]);
  });
  return [...groups.values()];
}

class Search {
  private work = 0;

  constructor(private readonly changesAt: (reference: Reference) => readonly Change[]) {}

  /** An endless run returns to one routine for ever, or else to those that are left without it. */
  inGroup(group: Reference[]): Cycle | undefined {
    const groups = [group];
    for (const references of groups) {
      const start = references[0].to;
      const cycle = this.through(start, references);
      if (cycle) return cycle;
      const others = references.filter(({ from, to }) => from !== start && to !== start);
      groups.push(...recursiveGroups(others));
    }
    return undefined;
  }

  /** Of the walks to each routine, only those that say least are kept and extended. */
  private through(start: Routine, references: readonly Reference[]): Cycle | undefined {
    const leaving = new Map<Routine, Reference[]>();
    for (const reference of references) memo(leaving, reference.from, () => []).push(reference);
    const extended = (before?: Walk): Walk[] =>
      (leaving.get(before?.last.to ?? start) ?? []).flatMap((last) =>
        this.changesAt(last).map((change) => {
          return { change: before ? composed(before.change, change) : change, last, before };
        }),
      );

    const weakest = new Map<Routine, Walk[]>();
    const waiting = new Set(extended());
    for (const walk of waiting) {
      waiting.delete(walk);
      const kept = weakest.get(walk.last.to) ?? [];
      this.work += 1 + kept.length;
      if (kept.some(({ change }) => saysNoMore(change, walk.change))) continue;
      const isEndless = walk.last.to === start && !this.endsIfRepeated(walk.change, start);
      const isBeyondLimit = this.work > MAX_WORK;
      if (isEndless || isBeyondLimit) return { references: referencesOf(walk), isBeyondLimit };
      const stillWeakest = kept.filter(({ change }) => !saysNoMore(walk.change, change));
      weakest.set(walk.last.to, [...stillWeakest, walk]);
      for (const longer of extended(walk)) waiting.add(longer);
    }
    return undefined;
  }

  /** Goes round until going round twice as often changes nothing. */
  private endsIfRepeated(change: Change, { measures }: Routine): boolean {
    for (let power = change; this.work <= MAX_WORK; power = composed(power, change)) {
      const twice = composed(power, power);
      if (descends(twice, measures)) return true;
      if (haveSameArcs(twice, power)) return false;
      this.work += measures.length;
    }
    return false;
  }
}

/**
 * One cycle that may not end, for each recursive group that has any. Arguments that change places
 * can combine in very many ways, so a proof that ignores them is tried first.
 */
export function endlessCycles(references: readonly Reference[], unknowns: Unknowns): Cycle[] {
  const known = new Map<Reference, Change[]>();
  const exact = (reference: Reference): Change[] =>
    memo(known, reference, () => changesOf(reference, unknowns));
  const rough = (reference: Reference): Change[] =>
    exact(reference).map((change) => withoutSwaps(change, reference));
  return recursiveGroups(references).flatMap((group) => {
    if (new Search(rough).inGroup(group) === undefined) return [];
    return new Search(exact).inGroup(withCallersTests(group, unknowns)) ?? [];
  });
}
