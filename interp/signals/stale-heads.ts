/** Dropping a head that nothing can read any more: "Stale heads" in `docs/machine.md`. */
import { uncapturedSourcesOf } from "../../src/ir/analysis/uncaptured.js";
import { UNSET } from "../heap/cell.js";
import { drop } from "../heap/heap.js";
import type { Cell, SignalNode, Source, State, Value } from "../model.js";
import { firstPart, partsEnd } from "./later.js";
import { HEAD, TAIL } from "./node.js";
import { dropSpareFields, noteHolders } from "./spare-fields.js";

/** How many cells deep a tail is searched for references that only wait. */
const LEVELS = 4;

function holdsState({ cell }: SignalNode): boolean {
  const { shape } = cell.layout;
  return shape?.kind === "signal" && shape.holdsState === true;
}

/** For a signal that is made, or whose turn begins. */
export function noteWritten(state: State, node: SignalNode): void {
  if (state.image.mode.dropHeads && holdsState(node)) state.writtenHeads.add(node);
}

/** The references in a `Later` value that give nobody the signal before it is updated. */
function countWaiting(later: Cell, signal: Cell, levels: number): number {
  if (later === signal) return 1;
  if (later.count !== 1 || levels === 0) return 0;
  const { kind, shape } = later.layout;
  if (kind === "tail" || kind === "watch") return later.fields[0] === signal ? 1 : 0;
  let count = 0;
  for (let part = firstPart(later); part < partsEnd(later); part++) {
    const source = later.fields[part] as Cell;
    const isCaptured = shape?.kind === "fused" && !uncapturedSourcesOf(shape).includes(part);
    if (!isCaptured || source !== signal) count += countWaiting(source, signal, levels - 1);
  }
  return count;
}

function isOnlyAwaited(node: SignalNode): boolean {
  const listeners = new Set<SignalNode>();
  for (let each = node.subscribers; each !== undefined; each = each.next) {
    listeners.add(each.listener);
  }
  let count = (node.outputs?.length ?? 0) + (node.retained?.length ?? 0);
  for (const { cell } of listeners) {
    count += countWaiting(cell.fields[TAIL] as Cell, node.cell, LEVELS);
  }
  return count === node.cell.count;
}

/** The state signals that turn out to be sure to update, given that the source does. */
function foresee(state: State, first: Source | SignalNode): SignalNode[] {
  const sure: SignalNode[] = [];
  const sources = [first];
  for (const source of sources) {
    if ("followers" in source) source.followers?.forEach((follower) => sources.push(follower));
    for (let each = source.subscribers; each !== undefined; each = each.next) {
      const { listener, needsSome } = each;
      if (needsSome || listener.sureIn === state.epoch) continue;
      listener.sureIn = state.epoch;
      sources.push(listener);
      sure.push(listener);
    }
  }
  noteHolders(state, sure);
  return sure.filter(holdsState);
}

function dropHeads(state: State, nodes: SignalNode[]): void {
  for (const { cell } of nodes.sort((left, right) => left.label - right.label)) {
    const head: Value = cell.fields[HEAD];
    cell.fields[HEAD] = UNSET;
    drop(state, head);
  }
}

export function dropHeadsBeforeStep(state: State, channel: Source | undefined): void {
  if (!state.image.mode.dropHeads) return;
  const awaited = [...state.writtenHeads].filter(isOnlyAwaited);
  state.writtenHeads.clear();
  dropHeads(state, channel ? awaited.concat(foresee(state, channel)) : awaited);
}

export function dropHeadsBeforeTurn(state: State, node: SignalNode): void {
  if (!state.image.mode.dropHeads) return;
  if (node.sureIn !== state.epoch) dropHeads(state, foresee(state, node));
  dropSpareFields(state, node, holdsState(node));
  noteWritten(state, node);
}
