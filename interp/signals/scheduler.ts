/**
 * Which signal a step updates next. The thesis's way asks every tail in the list. With `reachOnly`,
 * a source that fires makes its subscribers due; they all stand after it, so taking the due signals
 * in list order updates the same signals in the same order.
 */
import { faultOn, MachineFault } from "../errors.js";
import { INDIRECTION } from "../heap/cell.js";
import type { Cell, SignalNode, Source, State, Step } from "../model.js";
import { addDue, takeDue } from "./agenda.js";
import { awaitedSources, hasTicked, holdsSome } from "./later.js";
import { removeFromList } from "./list.js";
import { TAIL, TARGET } from "./node.js";
import { subscribe, unsubscribe } from "./subscriptions.js";

export function tailOf(node: SignalNode): Cell {
  return node.cell.fields[TAIL] as Cell;
}

export function startVisits(state: State, step: Step): void {
  state.signals.cursor = state.signals.first;
  const source = state.channels.get(step.event.channel);
  if (source !== undefined) wakeSubscribers(state, source, undefined);
}

/** Moves the cursor to the next signal whose tail ticked, or to the end. */
export function visitNext(state: State): SignalNode | undefined {
  const { signals, counters } = state;
  let node = signals.cursor;
  if (state.image.mode.reachOnly) {
    node = takeDue(state.agenda, node);
    if (node !== undefined) counters.signalsVisited++;
  } else {
    for (; node !== undefined; node = node.next) {
      counters.signalsVisited++;
      if (hasTicked(state, tailOf(node))) break;
    }
    if (takeDue(state.agenda, node) !== node) {
      throw new MachineFault("malformed code", "a tail and its subscriptions disagree");
    }
  }
  signals.cursor = node;
  return node;
}

function wakeSubscribers(state: State, source: Source, signal: Cell | undefined): void {
  for (let each = source.subscribers; each !== undefined; each = each.next) {
    if (each.needsSome && signal !== undefined && !holdsSome(signal)) continue;
    addDue(state.agenda, each.listener);
  }
}

/** The signal must have its new head. Its indirections are updated with it. */
export function markUpdated(state: State, step: Step, node: SignalNode): void {
  if (node.updatedIn === state.epoch) return;
  node.updatedIn = state.epoch;
  wakeSubscribers(state, node, node.cell);
  if (node.outputs !== undefined) for (const output of node.outputs) step.outputs.push(output);
  if (node.retained !== undefined) {
    for (const retained of node.retained) step.retained.push(retained);
    node.retained = undefined;
  }
  if (node.followers !== undefined) {
    for (const follower of node.followers) markUpdated(state, step, follower);
  }
}

/** Brings the subscriptions of a signal in line with its tail. */
export function followTail(state: State, node: SignalNode): void {
  subscribe(state, node, awaitedSources(state, tailOf(node)));
}

export function leaveList(state: State, node: SignalNode): void {
  if (node.due) throw faultOn("use after free", node.cell, "dies while it waits for its turn");
  unsubscribe(state, node);
  removeFromList(state.signals, node);
  state.writtenHeads.delete(node);
}

/** The cell stops being a signal or an indirection, as it is freed or becomes a token. */
export function retireSignal(state: State, cell: Cell): void {
  const { node } = cell;
  if (node === undefined) return;
  if (cell.layout === INDIRECTION) (cell.fields[TARGET] as Cell).node?.followers?.delete(node);
  else leaveList(state, node);
  cell.node = undefined;
}

/** The test that the world is given. */
export function waitedOnTest(state: State): (channel: number) => boolean {
  return (channel) => state.channels.get(channel)?.subscribers !== undefined;
}
