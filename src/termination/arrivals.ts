/**
 * What all the calls within a recursive group have tested of the `Int`s that they pass. An endless
 * run comes from outside the group only once, so the callee may rely on it.
 */
import { memo } from "../support/memo.js";
import { casesAt } from "./changes.js";
import { all, atMost, type Formula, type Unknowns } from "./facts.js";
import { constant, type Linear, minus, shifted, times } from "./linear.js";
import type { Reference, Routine } from "./routines.js";

/** A constant bound that leaves room for any likely step. */
const FAR = 2n ** 62n;
const MAX_INTS = 8;

/** Sums that may be at least 0: each `Int` has a floor, has a ceiling, or is below another. */
function guesses(ints: readonly Linear[]): Linear[] {
  return ints.flatMap((own) => [
    shifted(own, FAR),
    shifted(times(own, -1n), FAR),
    ...ints.map((other) => shifted(minus(other, own), -1n)),
  ]);
}

function knownOnArrival(
  routine: Routine,
  arrivals: readonly Reference[],
  unknowns: Unknowns,
): Formula {
  const inherited = new Set(routine.measures.slice(0, routine.inherited));
  const counters = routine.measures.filter(({ kind }) => kind === "down").slice(-MAX_INTS);
  const proofs = arrivals.map((arrival) => {
    const passed = counters.flatMap(
      (counter) =>
        (inherited.has(counter) ? counter.value : counter.select(arrival.args ?? []))?.int ?? [],
    );
    if (passed.length < counters.length) return [];
    const cases = casesAt(arrival, unknowns);
    return guesses(passed).map((sum) => cases.every((known) => known.provesAtLeast(sum, 0n)));
  });
  const proven = guesses(counters.map(({ value }) => value.int)).filter((_, at) =>
    proofs.every((holds) => holds[at]),
  );
  return all(...proven.map((sum) => atMost(constant(0n), sum)));
}

export function withCallersTests(group: readonly Reference[], unknowns: Unknowns): Reference[] {
  const arrivals = new Map<Routine, Reference[]>();
  for (const reference of group) memo(arrivals, reference.to, () => []).push(reference);
  const facts = new Map(
    [...arrivals].map(([routine, calls]) => [routine, knownOnArrival(routine, calls, unknowns)]),
  );
  return group.map((reference) => {
    return { ...reference, path: { fact: facts.get(reference.from)!, outer: reference.path } };
  });
}
