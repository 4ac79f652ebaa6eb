/** The thesis's three reports. They go to standard output, but are no part of a trace. */
import { writeUntraced } from "./write.js";
import { textToBytes } from "../../src/support/values/bytes.js";
import type { Cell, HeapOperation, State } from "../model.js";
import { listSignals } from "../signals/list.js";

/** `--debug-info` */
export function reportSignals(state: State, prefix: string): void {
  if (!state.host.debugInfo) return;
  const { signalsCreated } = state.counters;
  const numbers = listSignals(state.signals).map(({ number, updatedIn }) =>
    number >= state.signalsReported || updatedIn === state.epoch ? `[${number}] ` : `${number} `,
  );
  state.signalsReported = signalsCreated;
  writeUntraced(
    state,
    `${prefix}Sig index ${signalsCreated}, (size: ${numbers.length}) | ${numbers.join("")}(|)\n`,
  );
}

/** `--debug-malloc` */
export function reportAllocation(operation: HeapOperation, cell: Cell, state: State): void {
  if (operation === "free") {
    writeUntraced(state, `free: ${cell.id}\n`);
  } else if (operation === "alloc" || operation === "reuse") {
    const { kind, name } = cell.layout;
    const sort = name === "" ? kind : `${kind} ${textToBytes(name)}`;
    writeUntraced(state, `${operation}: ${cell.id} ${sort}\n`);
  }
}

/** `--info-heap` */
export function reportHeap(state: State): void {
  if (!state.host.infoHeap) return;
  const { steps } = state.counters;
  const microseconds = steps === 0 ? 0 : Math.floor((state.host.stepTime * 1000) / steps);
  writeUntraced(
    state,
    `Steps taken: ${steps}, Average step time: ${microseconds} us, ` +
      `Signals left in heap: ${state.signals.size}\n`,
  );
}
