/** Reading signals and `Later` values. The walks use no recursion, and pass a shared cell once. */
import type { FusedShape } from "../../src/ir/ir.js";
import { checkLive, faultOn } from "../errors.js";
import { INDIRECTION } from "../heap/cell.js";
import type { Cell, SignalNode, Source, State, Step, Value } from "../model.js";
import { freshMark } from "../state.js";
import { channelSource } from "./channels.js";
import { HEAD, TARGET } from "./node.js";

export function nodeOf(signal: Cell): SignalNode {
  checkLive(signal);
  if (signal.node === undefined) throw faultOn("wrong shape", signal, "is read as a signal");
  return signal.node;
}

export function headOf(signal: Cell): Value {
  const holder = signal.layout === INDIRECTION ? (signal.fields[TARGET] as Cell) : signal;
  checkLive(holder);
  return holder.fields[HEAD];
}

export function isUpdated(state: State, signal: Cell): boolean {
  return nodeOf(signal).updatedIn === state.epoch;
}

export function holdsSome(signal: Cell): boolean {
  const head = headOf(signal) as Cell;
  checkLive(head);
  return head.fields.length > 0;
}

/** The fields from `firstPart` up to `partsEnd` are the `Later` values that a cell ticks with. */
export function firstPart(later: Cell): number {
  return later.layout.kind === "laterapp" ? 1 : 0;
}

export function partsEnd(later: Cell): number {
  const { kind, shape } = later.layout;
  if (kind === "fused") return (shape as FusedShape).sources;
  return kind === "laterapp" || kind === "sync" ? 2 : 0;
}

/** The channel or signal that a `Later` value without parts waits on. */
function awaitedBy(later: Cell): Cell | undefined {
  switch (later.layout.kind) {
    case "never":
    case "fused":
      return undefined;
    case "channel":
    case "signal":
    case "indirection":
      return later;
    case "wait":
    case "tail":
    case "watch":
      checkLive(later.fields[0] as Cell);
      return later.fields[0] as Cell;
    default:
      throw faultOn("wrong shape", later, "is read as a Later value");
  }
}

/** Nothing if that depends on parts that have not been looked at in this step. */
function knownTick(state: State, step: Step, later: Cell): boolean | undefined {
  checkLive(later);
  if (partsEnd(later) > 0) {
    if (later.mark === step.tickedMark) return true;
    return later.mark === step.silentMark ? false : undefined;
  }
  const awaited = awaitedBy(later);
  if (awaited === undefined) return false;
  if (awaited.layout.kind === "channel") return awaited.layout.tag === step.event.channel;
  return isUpdated(state, awaited) && (later.layout.kind !== "watch" || holdsSome(awaited));
}

/**
 * Whatever a `Later` value waits on has had its turn by the time anything can ask, so an answer
 * holds for the rest of the step. Marking it keeps a deep nest of `sync` linear.
 */
export function hasTicked(state: State, root: Cell): boolean {
  const { step } = state;
  if (step === undefined) return false;
  let ticked = knownTick(state, step, root);
  if (ticked !== undefined) return ticked;

  const { walkCells: path, walkParts: nextParts } = state;
  let later: Cell | undefined = root;
  let part = firstPart(root);
  while (later !== undefined) {
    if (ticked === true || part === partsEnd(later)) {
      later.mark = ticked === true ? step.tickedMark : step.silentMark;
      later = path.pop();
      part = nextParts.pop() ?? 0;
      continue;
    }
    const inner = later.fields[part++] as Cell;
    ticked = knownTick(state, step, inner);
    if (ticked === undefined) {
      path.push(later);
      nextParts.push(part);
      later = inner;
      part = firstPart(inner);
    }
  }
  return ticked === true;
}

export interface Awaited {
  readonly source: Source;
  readonly needsSome: boolean;
}

/** The channels and signals that the value waits on directly. One may occur several times. */
export function awaitedSources(state: State, root: Cell): Awaited[] {
  const found: Awaited[] = [];
  const pending = state.walkCells;
  const seen = freshMark(state);
  for (let later: Cell | undefined = root; later !== undefined; later = pending.pop()) {
    checkLive(later);
    const end = partsEnd(later);
    if (end === 0) {
      const awaited = awaitedBy(later);
      if (awaited === undefined) continue;
      const isChannel = awaited.layout.kind === "channel";
      const source = isChannel ? channelSource(state, awaited) : nodeOf(awaited);
      found.push({ source, needsSome: later.layout.kind === "watch" });
    } else if (later.mark !== seen) {
      if (later.count > 1) later.mark = seen;
      for (let part = firstPart(later); part < end; part++) {
        pending.push(later.fields[part] as Cell);
      }
    }
  }
  return found;
}
