/** Words for a cycle that may not end: where it is, what does not shrink, and what would do. */
import { isBuiltin } from "../resolve/primitives.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import { abbreviate } from "../support/diagnostics/wording.js";
import { boundsOn, casesAt, changesOf } from "./changes.js";
import { type Cycle, MAX_WORK } from "./cycles.js";
import type { Unknowns } from "./facts.js";
import { constantOf, minus } from "./linear.js";
import type { Reference } from "./routines.js";

/** Why something is not proven to end. */
export interface Obstacle {
  readonly span: Span;
  readonly reason: string;
  readonly hint: string;
}

const TRUST = "if it ends for another reason, mark the function `@trusted`";
const GUARD = "put the reference under `delay` or to the left of `|>`, since a lambda is no guard";
const SHRINK = "pass a part of a matched argument, or move an `Int` towards a tested bound";

function isReactive({ to }: Reference): boolean {
  return to.kind === "function" && isBuiltin(to.result, "Signal", "Later", "Delayed");
}

function notCalled(reference: Reference): Obstacle | undefined {
  const { to, args, span } = reference;
  if (args !== undefined) return undefined;
  const reason = `\`${to.name}\` is used without all its arguments, so none is seen to shrink`;
  const call = "call it in full on something smaller; for a list of parts, recur down the list too";
  return { span, reason, hint: isReactive(reference) ? GUARD : call };
}

/** For a counter that moves by a constant and is not proven to stop. */
function strayCounter(reference: Reference, unknowns: Unknowns): Obstacle | undefined {
  const { from, to, args = [], span } = reference;
  const counters = to.measures.slice(to.inherited).filter(({ kind }) => kind === "down");
  const obstacles = counters.flatMap((counter) => {
    const passed = counter.select(args)?.sum;
    return from.measures.flatMap(({ kind, name, value }, place) => {
      if (passed === undefined || (kind !== "down" && kind !== "up")) return [];
      const step = constantOf(minus(passed, value.sum)) ?? 0n;
      if (step === 0n || step < 0n !== (kind === "down")) return [];
      const cases = casesAt(reference, unknowns);
      const bounded = cases.filter(
        (known) => boundsOn(place, from.measures, known, unknowns).length > 0,
      );
      const target = to.measures.indexOf(counter) + (kind === "up" ? 1 : 0);
      const mayWrap = changesOf(reference, unknowns).some(({ arcs }) => !arcs[place].has(target));
      const isTested =
        cases.some((known) => known.relatedTo(value.sum).size > 2) || bounded.length > 0;
      return { isTested, ...counterAdvice(name, step, bounded.length === cases.length, mayWrap) };
    });
  });
  const chosen = obstacles.find(({ isTested }) => isTested) ?? obstacles.at(0);
  return chosen && { span, reason: chosen.reason, hint: chosen.hint };
}

function counterAdvice(
  name: string,
  step: bigint,
  isBounded: boolean,
  mayWrap: boolean,
): Omit<Obstacle, "span"> {
  const plain = /^`(.*)`$/.exec(name)?.[1] ?? "n";
  const [moves, strictly] = step < 0n ? ["falls", ">"] : ["rises", "<"];
  if (!isBounded) {
    const [stop, limit] = step < 0n ? ["<=", "0"] : [">=", "limit"];
    return {
      reason: `${name} ${moves} with no tested bound to stop it`,
      hint: `stop at \`${plain} ${stop} ${limit}\` in place of \`${plain} == ${limit}\`, or add such a test`,
    };
  }
  if (mayWrap) {
    const byOne = `go on only while \`${plain} ${strictly} limit\`, in place of \`${plain} ${strictly}= limit\``;
    const byMore =
      "test it against a constant that leaves room for the step, or count the steps by 1";
    return {
      reason: `${name} can wrap around, if its bound is at the end of \`Int\``,
      hint: step === 1n || step === -1n ? byOne : byMore,
    };
  }
  return {
    reason: `${name} ${moves} here, but on the way round it or its bound may move back`,
    hint: "compute the bound once and pass it on unchanged, and move the counter only towards it",
  };
}

function nothingShrinks(reference: Reference, unknowns: Unknowns): Obstacle {
  const { to, span } = reference;
  const changes = changesOf(reference, unknowns);
  const shrinks = (target: number): boolean =>
    changes.every(({ arcs }) => arcs.some((row) => row.get(target)));
  const own = to.measures.flatMap(({ name, kind }, place) =>
    place >= to.inherited && (kind === "size" || kind === "down") ? [{ name, place }] : [],
  );
  const stuck = own.filter(({ place }) => !shrinks(place));
  const names = abbreviate(stuck.map(({ name }) => name).join(", "), 120);
  const reason =
    stuck.length === 0
      ? "what shrinks here is not kept small on the rest of the way round"
      : `nothing shrinks every time round, and here ${names} ${stuck.length === 1 ? "does" : "do"} not`;
  return { span, reason, hint: isReactive(reference) ? GUARD : `${SHRINK}; ${TRUST}` };
}

function routeOf(references: readonly Reference[]): string {
  const names = [references[0].from, ...references.map(({ to }) => to)].map(({ name }) => name);
  if (references.every(({ to }) => to.kind === "loop")) return "this loop";
  return `the cycle ${abbreviate(names.join(" -> "), 120)}`;
}

export function obstacleOf({ references, isBeyondLimit }: Cycle, unknowns: Unknowns): Obstacle {
  // Entering a local function or a loop keeps all that is around it, so it is seldom to blame.
  const returning = references.filter(({ from, to }) => to.inherited < from.measures.length);
  const suspects = returning.length > 0 ? returning : references;
  const last = suspects[suspects.length - 1];
  if (isBeyondLimit) {
    const limit = MAX_WORK.toLocaleString("en-US");
    const reason = `the calls around \`${last.to.name}\` combine in more ways than ${limit} steps can check`;
    return { span: last.span, reason, hint: `shrink one argument in every call; ${TRUST}` };
  }
  const shrinksNothing = (reference: Reference): boolean =>
    changesOf(reference, unknowns).some(({ arcs }) =>
      arcs.every((row) => ![...row.values()].includes(true)),
    );
  const stuck = suspects.filter(shrinksNothing);
  const firstOf = (among: readonly Reference[]): Obstacle | undefined =>
    among.flatMap((reference) => strayCounter(reference, unknowns) ?? []).at(0);
  const obstacle =
    suspects.flatMap((reference) => notCalled(reference) ?? []).at(0) ??
    firstOf([...stuck, ...suspects].filter((reference) => !isReactive(reference))) ??
    nothingShrinks(stuck.at(-1) ?? last, unknowns);
  return { ...obstacle, reason: `in ${routeOf(references)}, ${obstacle.reason}` };
}
