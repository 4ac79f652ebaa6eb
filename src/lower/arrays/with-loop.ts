/** With-loops: the bodies of their parts, and where each value goes. */
import { UNIT } from "../../ir/build.js";
import type { Atom } from "../../ir/ir.js";
import type { Expression } from "../../types/typed.js";
import { freeLocals } from "../../types/walk.js";
import { bindAll, meaningOf, valueOf } from "../expressions.js";
import { typeArgument } from "../layouts.js";
import { buildList } from "../literals.js";
import type { Frame } from "../unit.js";
import { argumentsOfBuiltin } from "./builtins.js";
import { findMemory, vacate } from "./memory.js";
import { type Part, type WithLoop, checkParts, evaluateBounds, isOnlyChecked } from "./parts.js";
import {
  type Plan,
  type Target,
  fillGaps,
  planWithLoop,
  resultLength,
  resultShape,
} from "./plan.js";
import { localId, pointwiseRead, withElement } from "./pointwise.js";
import { allocate, countIndices, hasShape, shapeOfArray, vectorOfList } from "./shapes.js";
import type { JoinedShape } from "./shapes.js";
import { Site, ZERO } from "./site.js";
import { type Visit, forEachIndex } from "./traverse.js";

export function withLoopValue(frame: Frame, loop: WithLoop): Atom {
  const site = new Site(frame, loop.span);
  if (isOnlyChecked(loop)) return runChecks(site, loop);
  return loop.operation === "fold" ? foldValue(site, loop) : arrayValue(site, loop);
}

function runChecks(site: Site, loop: WithLoop): Atom {
  for (const part of planWithLoop(site, loop).parts) {
    if (part.source.body.kind === "literal") continue;
    forEachIndex(site, { part, body: part.source.body }, [], (body) => {
      valueOf(site.frame, body);
      return [];
    });
  }
  return UNIT;
}

function foldValue(site: Site, loop: WithLoop): Atom {
  const { frame } = site;
  const bounds = evaluateBounds(site, loop);
  const callee = site.localFor(meaningOf(frame, loop.args[0], "f"), loop.args[0].type);
  let total = valueOf(frame, loop.args[1], "total");
  for (const part of checkParts(site, bounds)) {
    [total] = forEachIndex(site, { part, body: part.source.body }, [total], (body, _, [sum]) => {
      const args = [site.localFor(sum, loop.type), body];
      const call: Expression = { kind: "apply", callee, args, type: loop.type, span: loop.span };
      return [valueOf(frame, call, "total")];
    });
  }
  return total;
}

function arrayValue(site: Site, loop: WithLoop): Atom {
  const { locals } = site.frame;
  const { array, plan, candidates } = findMemory(site, planWithLoop(site, loop));
  const outside = [...candidates.keys()].map((id) => [id, locals.get(id)!] as const);
  candidates.forEach((owned, id) => locals.set(id, owned));
  let memory = array;
  for (const part of plan.parts) {
    const write = (): Atom => writePart(site, plan, part, { memory, start: ZERO });
    const read = pointwiseRead(part.source.body, part.source);
    const copied = read?.kind === "local" ? candidates.get(read.id) : undefined;
    if (!copied) {
      memory = write();
      continue;
    }
    // A part that only copies an array has nothing to do if the result is that array.
    const isReused = site.op("same_cell", [memory, copied], "isreused");
    [memory] = site.when(site.not(isReused), [memory], () => [write()]);
  }
  for (const [id, meaning] of outside) locals.set(id, meaning);
  return memory;
}

function writePart(site: Site, plan: Plan, part: Part, { memory, start }: Target): Atom {
  const { loop, kind } = plan;
  // A `modarray` reads the old element once, unchecked, since the parts lie inside its array.
  const subjectId = loop.operation === "modarray" ? localId(loop.args[0]) : undefined;
  const old = site.localFor(ZERO, typeArgument(loop.type));
  const body =
    subjectId === undefined ? part.source.body : withElement(part.source, subjectId, old);
  const readsOld = subjectId !== undefined && freeLocals(body).includes(old.id);

  const write: Visit = (value, position, [before], counters) => {
    const offset = counters ? markPosition(site, plan, part, counters, position) : position;
    const at = site.add(start, site.multiply(offset, plan.blockLength));
    if (loop.operation === "genblocks") {
      return [writeBlock({ site, plan }, value, { memory: before, start: at })];
    }
    if (readsOld) {
      site.frame.locals.set(old.id, site.op(`array_load_${kind}`, [plan.fallback, offset], "old"));
    }
    const array = readsOld && kind === "ref" ? vacate(site, plan, before, at) : before;
    return [site.op(`array_store_${kind}`, [array, at, valueOf(site.frame, value)], "memory")];
  };
  return forEachIndex(site, { part, shape: plan.frame, body }, [memory], write)[0];
}

/**
 * Lets `shareReads` find the pointwise reads that only show after inlining. References are left
 * out, since their slots may have been emptied.
 */
function markPosition(
  site: Site,
  plan: Plan,
  part: Part,
  counters: readonly Atom[],
  offset: Atom,
): Atom {
  if (plan.loop.operation !== "modarray" || plan.kind === "ref") return offset;
  const index = buildList(site.frame, part.source.index.type, counters, site.place, "index");
  return site.op("array_position", [plan.fallback, index, offset], "offset");
}

/** The `genblocks` whose block is being written. */
interface Owner {
  readonly site: Site;
  readonly plan: Plan;
}

function requireBlockShape({ site, plan }: Owner, fits: Atom, block: Atom): void {
  site.require(fits, () => {
    const [actual, wanted] = [block, plan.fallback].map((each) => shapeOfArray(site, each).text());
    return ["a block of shape ", actual, " does not fit the default's shape ", wanted];
  });
}

/**
 * Has a new block computed where it belongs. One of the wrong shape is computed in memory of its
 * own before that is reported, since its own errors and effects come first.
 */
function writeInPlace(
  owner: Owner,
  block: { readonly shape: JoinedShape; readonly length: Atom },
  target: Target,
  write: (target: Target) => Atom,
): Atom {
  const { site, plan } = owner;
  const fits = hasShape(site, plan.fallback, block.shape);
  const [memory, start] = site.when(site.not(fits), [target.memory, target.start], () => [
    allocate(site, plan.kind, block.length, block.shape),
    ZERO,
  ]);
  const written = write({ memory, start });
  requireBlockShape(owner, fits, written);
  return written;
}

function writeNestedLoop(owner: Owner, loop: WithLoop, target: Target): Atom {
  const site = new Site(owner.site.frame, loop.span);
  const plan = planWithLoop(site, loop);
  const block = { shape: resultShape(site, plan), length: resultLength(site, plan) };
  return writeInPlace(owner, block, target, ({ memory, start }) =>
    plan.parts.reduce(
      (array, part) => writePart(site, plan, part, { memory: array, start }),
      fillGaps(site, plan, { memory, start }),
    ),
  );
}

function writeUniformBlock(
  owner: Owner,
  call: Expression & { kind: "apply" },
  target: Target,
): Atom {
  const site = new Site(owner.site.frame, call.callee.span);
  const [list, value] = call.args.map((arg) => valueOf(site.frame, arg));
  const shape = vectorOfList(site, list);
  const length = countIndices(site, shape);
  return writeInPlace(owner, { shape: [shape], length }, target, ({ memory, start }) =>
    site.op(`array_fill_${owner.plan.kind}`, [memory, start, length, value], "memory"),
  );
}

/** In-place computation: a block that the body itself makes is never an array of its own. */
function writeBlock(owner: Owner, body: Expression, target: Target): Atom {
  const { site, plan } = owner;
  const { frame } = site;
  if (body.kind === "let") {
    bindAll(frame, body.bindings);
    return writeBlock(owner, body.body, target);
  }
  if (body.kind === "if") {
    const condition = valueOf(frame, body.condition, "test");
    return site.joined([target.memory], (give) =>
      frame.branch(
        condition,
        body.span,
        () => give([writeBlock(owner, body.whenTrue, target)]),
        () => give([writeBlock(owner, body.whenFalse, target)]),
      ),
    )[0];
  }
  if (body.kind === "with" && body.operation !== "fold") {
    return writeNestedLoop(owner, body, target);
  }
  if (body.kind === "apply" && argumentsOfBuiltin(body, "array_make")) {
    return writeUniformBlock(owner, body, target);
  }
  const block = valueOf(frame, body, "block");
  requireBlockShape(owner, hasShape(site, block, [shapeOfArray(site, plan.fallback)]), block);
  const args = [target.memory, target.start, block, ZERO, plan.blockLength];
  return site.op("array_copy", args, "memory");
}
