/** A with-loop that makes an array, once its operands are evaluated and its bounds are checked. */
import type { Atom } from "../../ir/ir.js";
import type { ElementKind } from "../../ir/primitives.js";
import { valuesOf } from "../expressions.js";
import { type Part, type WithLoop, checkParts, evaluateBounds } from "./parts.js";
import {
  type JoinedShape,
  type Vector,
  countIndices,
  shapeOfArray,
  vectorOfList,
} from "./shapes.js";
import { ONE, type Site, ZERO } from "./site.js";
import { forEachRow, hasRows } from "./traverse.js";

export interface Plan {
  readonly loop: WithLoop;
  readonly kind: ElementKind;
  readonly parts: readonly Part[];
  /** The axes that the parts range over, and how many indices they have. */
  readonly frame: Vector;
  readonly count: Atom;
  /** The elements at each index: one, except in `genblocks`. */
  readonly blockLength: Atom;
  /** The default, or the array of a `modarray`. */
  readonly fallback: Atom;
}

/** Where a with-loop's elements go: into an array, from an offset on. */
export interface Target {
  readonly memory: Atom;
  readonly start: Atom;
}

export function planWithLoop(site: Site, loop: WithLoop): Plan {
  const bounds = evaluateBounds(site, loop);
  const args = valuesOf(site.frame, loop.args);
  const fallback = args.at(-1)!;
  const lengthOfFallback = (): Atom => site.op("array_length", [fallback], "length");
  const isModarray = loop.operation === "modarray";
  const frame = isModarray ? shapeOfArray(site, fallback) : vectorOfList(site, args[0]);
  const block = loop.operation === "genblocks" ? lengthOfFallback() : undefined;
  const count = isModarray ? lengthOfFallback() : countIndices(site, frame, block);
  const parts = checkParts(site, bounds, frame);
  return {
    loop,
    kind: site.elementKind(loop.type),
    parts,
    frame: { ...frame, rank: parts[0].rank },
    count,
    blockLength: block ?? ONE,
    fallback,
  };
}

export function resultShape(site: Site, { loop, frame, fallback }: Plan): JoinedShape {
  return loop.operation === "genblocks" ? [frame, shapeOfArray(site, fallback)] : [frame];
}

export function resultLength(site: Site, { count, blockLength }: Plan): Atom {
  return site.multiply(count, blockLength, "length");
}

/** Whether some index lies in no part. The parts are inside the frame and apart, so sizes tell. */
export function hasGaps(site: Site, { parts, count }: Plan): Atom {
  const covered = parts.reduce<Atom>((sum, { volume }) => site.add(sum, volume, "covered"), ZERO);
  return site.op("int_lt", [covered, count], "gaps");
}

/** Whether `fillGaps` leaves alone every index that lies in a part. */
export function fillsOnlyGaps({ parts }: Plan): boolean {
  return parts.length === 1 && hasRows(parts[0]);
}

function fillRange(site: Site, plan: Plan, target: Target, from: Atom, to: Atom): Atom {
  const { kind, fallback, blockLength } = plan;
  const { memory, start } = target;
  const count = site.op("int_sub", [to, from], "count");
  if (plan.loop.operation === "genarray") {
    return site.op(
      `array_fill_${kind}`,
      [memory, site.add(start, from), count, fallback],
      "memory",
    );
  }
  if (plan.loop.operation === "modarray") {
    return site.op("array_copy", [memory, site.add(start, from), fallback, from, count], "memory");
  }
  const hasElements = site.op("int_lt", [ZERO, blockLength], "inhabited");
  return site.when(hasElements, [memory], () =>
    site.repeat(from, to, [memory], (offset, [array]) => {
      const at = site.add(start, site.multiply(offset, blockLength));
      return [site.op("array_copy", [array, at, fallback, ZERO, blockLength], "memory")];
    }),
  )[0];
}

/** Writes the fallback at least wherever no part will write: around the rows of the first part. */
export function fillGaps(site: Site, plan: Plan, { memory, start }: Target): Atom {
  const [first] = plan.parts;
  return site.when(hasGaps(site, plan), [memory], () => {
    const [filled, cursor] = !hasRows(first)
      ? [memory, ZERO]
      : forEachRow(site, first, plan.frame, [memory, ZERO], ({ origin, from, to }, [array, at]) => [
          fillRange(site, plan, { memory: array, start }, at, site.add(origin, from)),
          site.add(origin, to),
        ]);
    return [fillRange(site, plan, { memory: filled, start }, cursor, plan.count)];
  })[0];
}
