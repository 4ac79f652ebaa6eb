/** A whole run: the globals, `main`, the clean-up and the search for leaks. */
import { getSlot, pushFrame, reserveFrame } from "../code/frames.js";
import { stage } from "../code/op.js";
import type { Int, Op, State, Value } from "../model.js";
import { faultOn } from "../errors.js";
import { isReference } from "../heap/cell.js";
import { drainFreeList, drop, liveCells } from "../heap/heap.js";
import { reportHeap } from "../reports/reports.js";
import { waitingEvents } from "../signals/sent.js";
import { freshMark } from "../state.js";

export const START = stage("starting", 0, (state) => {
  reserveFrame(state);
  return callNext(state);
});

function callNext(state: State): Op | undefined {
  const { image } = state;
  const global = image.program.globals.at(state.globals.length);
  const code = image.codeOf(global?.initialiser ?? image.program.main);
  pushFrame(state, global === undefined ? FINISH : STORE_GLOBAL);
  return code.entry;
}

/** Slots: the global's value. */
const STORE_GLOBAL = stage("starting", 0, (state) => {
  state.globals.push(getSlot(state, 0) as Value);
  return callNext(state);
});

/** Slots: the result of `main`. */
const FINISH = stage("cleaning up", 0, (state) => {
  reportHeap(state);
  state.host.onMoment?.("end", state);
  cleanUp(state);
  checkForLeaks(state);
  state.status = Number(BigInt.asUintN(8, BigInt(getSlot(state, 0) as Int)));
  return undefined;
});

function cleanUp(state: State): void {
  const { maxRelease } = state.counters;
  for (const { signal, printer } of state.outputs) {
    drop(state, signal);
    drop(state, printer);
  }
  for (const retained of state.retained) drop(state, retained.signal);
  for (const cell of state.kept) drop(state, cell);
  for (const { channel, value } of waitingEvents(state)) {
    drop(state, value);
    drop(state, channel);
  }
  for (const global of state.globals.toReversed()) drop(state, global);
  drainFreeList(state);
  state.counters.maxRelease = maxRelease;
}

/** Names a cell that no other leaked cell holds, since the rest may be live only through it. */
function checkForLeaks(state: State): void {
  const leaked = liveCells(state);
  if (leaked.length === 0) return;
  const held = freshMark(state);
  for (const cell of leaked) {
    if (cell.freedAt !== undefined) continue;
    for (const field of cell.fields) if (isReference(field) && field.count > 0) field.mark = held;
  }
  const culprit = leaked.find((cell) => cell.mark !== held) ?? leaked[0];
  const others = leaked.length > 1 ? `, one of ${leaked.length} cells` : "";
  throw faultOn("leak", culprit, `is still live at exit with count ${culprit.count}${others}`);
}
