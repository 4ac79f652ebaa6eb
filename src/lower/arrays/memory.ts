/**
 * Finds the memory for a with-loop's result, apart from filling it: `alloc_or_reuse` and `isreused`
 * of Grelck and Trojahner's memory management for SAC, written out as tests and jumps.
 *
 * A candidate is taken over by `array_own`, and the bodies read it under that new name. Whatever
 * else still needs the array keeps the old name and so holds a count, which makes the test fail.
 */
import { UNSET } from "../../ir/build.js";
import type { Atom } from "../../ir/ir.js";
import type { Meaning } from "../unit.js";
import { type Plan, fillGaps, fillsOnlyGaps, hasGaps, resultLength, resultShape } from "./plan.js";
import { localId, surveyReads } from "./pointwise.js";
import { allocate, hasShape, shapeOfArray } from "./shapes.js";
import { ONE, type Site, ZERO } from "./site.js";

export interface Memory {
  /** It is filled wherever no part writes. */
  readonly array: Atom;
  /** The plan, with the new name of a `modarray`'s array. */
  readonly plan: Plan;
  /** The locals that the array may be, with their new names. */
  readonly candidates: ReadonlyMap<number, Atom>;
}

function allocateFor(site: Site, plan: Plan): Atom {
  if (plan.loop.operation === "modarray") {
    return site.op("array_alloc_like", [plan.fallback], "memory");
  }
  return allocate(site, plan.kind, resultLength(site, plan), resultShape(site, plan));
}

/** `otherwise` runs unless the candidate fits and is unique. */
function reuseIf(site: Site, candidate: Atom, fits: Atom, otherwise: () => Atom): Atom {
  const { frame, place } = site;
  const isReused = site.and(fits, site.op("array_is_unique", [candidate], "isreused"));
  return site.joined([frame.variable("alloc_or_reuse", "ref")], (give) =>
    frame.branch(
      isReused,
      place,
      () => give([site.op("array_reuse", [candidate], "memory")]),
      () => give([otherwise()]),
    ),
  )[0];
}

function allocateOrReuse(site: Site, plan: Plan, [candidate, ...others]: readonly Atom[]): Atom {
  if (!candidate) return allocateFor(site, plan);
  let fits = hasShape(site, candidate, [plan.frame]);
  if (!fillsOnlyGaps(plan)) fits = site.and(fits, site.not(hasGaps(site, plan)));
  return reuseIf(site, candidate, fits, () => allocateOrReuse(site, plan, others));
}

export function findMemory(site: Site, original: Plan): Memory {
  const { loop } = original;
  const { pointwise, elsewhere } = surveyReads(loop);
  const subjectId = loop.operation === "modarray" ? localId(loop.args[0]) : undefined;
  const own = (array: Meaning): Atom => {
    const atom = site.frame.materialise(array, site.place);
    return site.op("array_own", [atom], atom.kind === "variable" ? atom.name : "array");
  };

  const candidates = new Map<number, Atom>();
  for (const id of loop.operation === "genblocks" ? [] : pointwise) {
    if (id !== subjectId && !elsewhere.has(id)) candidates.set(id, own(site.frame.locals.get(id)!));
  }
  const others = [...candidates.values()];
  const filled = (plan: Plan): Atom =>
    fillGaps(site, plan, { memory: allocateOrReuse(site, plan, others), start: ZERO });
  if (loop.operation !== "modarray") {
    return { array: filled(original), plan: original, candidates };
  }

  // The array of a `modarray` already holds what no part writes, so reusing it copies nothing.
  const subject = own(original.fallback);
  const frame = { ...shapeOfArray(site, subject), rank: original.frame.rank };
  const plan = { ...original, fallback: subject, frame };
  if (subjectId !== undefined && !elsewhere.has(subjectId)) candidates.set(subjectId, subject);
  return { array: reuseIf(site, subject, ONE, () => filled(plan)), plan, candidates };
}

/**
 * Lets go of an element of a `modarray`'s array, so that whoever has loaded it may hold the only
 * reference. Any other memory is left alone: it may be a candidate that the body has yet to read.
 */
export function vacate(site: Site, plan: Plan, memory: Atom, offset: Atom): Atom {
  const isReused = site.op("same_cell", [memory, plan.fallback], "isreused");
  return site.when(isReused, [memory], () => [
    site.op("array_store_ref", [memory, offset, UNSET], "memory"),
  ])[0];
}
