/** Making a signal, and the ways in which the current signal gets its new head and tail. */
import { faultOn, MachineFault } from "../errors.js";
import { COSTS, priceCell } from "../heap/budget.js";
import { INDIRECTION, UNSET } from "../heap/cell.js";
import type { Cell, SignalNode, State, Step, Value } from "../model.js";
import { drop, inc } from "../heap/heap.js";
import { finish } from "./finish.js";
import { awaitedSources, nodeOf } from "./later.js";
import { insertBeforeCursor } from "./list.js";
import { createNode, HEAD, TAIL, TARGET } from "./node.js";
import { followTail, leaveList, markUpdated, tailOf } from "./scheduler.js";
import { dropHeadsBeforeTurn, noteWritten } from "./stale-heads.js";
import { isSubscribedTo } from "./subscriptions.js";

/** The cell has just been allocated or reused. */
export function makeSignal(state: State, cell: Cell): Cell {
  const { counters, signals } = state;
  const node = createNode(cell, counters.signalsCreated++, state.op);
  cell.node = node;
  priceCell(state, cell, COSTS.signal);
  insertBeforeCursor(signals, node);
  if (signals.size > counters.peakSignals) counters.peakSignals = signals.size;
  followTail(state, node);
  noteWritten(state, node);
  return cell;
}

/** Drops the head, and gives the tail, owned. */
export function beginUpdate(state: State, step: Step, node: SignalNode): Cell {
  dropHeadsBeforeTurn(state, node);
  const { fields } = node.cell;
  const head = fields[HEAD];
  const tail = tailOf(node);
  step.current = node;
  step.leavesTail = false;
  fields[HEAD] = fields[TAIL] = UNSET;
  drop(state, head);
  return tail;
}

/** Ends the update, which must be under way on a signal that is still live. */
function finishUpdate(state: State): { step: Step; node: SignalNode } {
  const { step } = state;
  const node = step?.current;
  if (step === undefined || node === undefined) {
    throw new MachineFault("malformed code", "no signal is waiting for a head and a tail");
  }
  nodeOf(node.cell);
  step.current = undefined;
  return { step, node };
}

function store(state: State, step: Step, node: SignalNode, head: Value, tail: Value): void {
  node.cell.fields[HEAD] = head;
  node.cell.fields[TAIL] = tail;
  markUpdated(state, step, node);
}

export function updateSignal(state: State, head: Value, tail: Cell): void {
  const { step, node } = finishUpdate(state);
  store(state, step, node, head, tail);
  followTail(state, node);
  if (node.liveSources === 0) finish(state, step, node);
}

export function updateSignalSteady(state: State, head: Value, tail: Cell): void {
  if (state.step?.leavesTail) return updateSignal(state, head, tail);
  const { step, node } = finishUpdate(state);
  if (!isSubscribedTo(node, awaitedSources(state, tail))) {
    throw faultOn("false claim", node.cell, "is updated as steady, but its sources change");
  }
  store(state, step, node, head, tail);
  if (node.liveSources === 0) finish(state, step, node);
}

/** Consumes `result`. */
export function takeOver(state: State, result: Cell): void {
  let signal = result;
  nodeOf(signal);
  if (signal.layout === INDIRECTION) {
    signal = result.fields[TARGET] as Cell;
    inc(state, signal);
    drop(state, result);
  }
  if (state.image.mode.indirections && signal.count !== 1) {
    becomeIndirection(state, signal);
    return;
  }
  const head = signal.fields[HEAD];
  const tail = signal.fields[TAIL] as Cell;
  inc(state, head);
  inc(state, tail);
  updateSignal(state, head, tail);
  drop(state, signal);
}

function becomeIndirection(state: State, target: Cell): void {
  const { step, node } = finishUpdate(state);
  const { cell, followers } = node;
  leaveList(state, node);
  cell.layout = INDIRECTION;
  node.followers = undefined;
  pointAt(state, step, node, target);
  if (followers === undefined || followers.size === 0) return;

  inc(state, cell);
  for (const follower of followers) {
    pointAt(state, step, follower, target);
    inc(state, target);
    drop(state, cell);
  }
  drop(state, cell);
}

function pointAt(state: State, step: Step, indirection: SignalNode, target: Cell): void {
  indirection.cell.fields = [target];
  (nodeOf(target).followers ??= new Set()).add(indirection);
  markUpdated(state, step, indirection);
  // The target is its one source.
  indirection.liveSources = 1;
  if (nodeOf(target).liveSources === 0) finish(state, step, indirection);
}
