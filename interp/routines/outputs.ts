/** Registering and releasing outputs and retained signals, and printing a head. */
import { CALLS } from "../../src/ir/outside.js";
import { askWorld, callWith, getSlot, pushFrame, returnValue, setSlot } from "../code/frames.js";
import { stage } from "../code/op.js";
import { faultOn } from "../errors.js";
import { COSTS, spend } from "../heap/budget.js";
import { IMMORTAL } from "../heap/cell.js";
import type { Cell, Int, Op, Output, Port, Retained, State } from "../model.js";
import { drop, inc } from "../heap/heap.js";
import { letGo } from "../heap/kept.js";
import { endLine } from "../reports/write.js";
import { isFinished } from "../signals/finish.js";
import { headOf, isUpdated, nodeOf } from "../signals/later.js";
import { apply } from "./apply.js";

const PRINTING = "printing an output";

/** Slots: the output. */
export const PRINT = stage(PRINTING, 1, (state) => {
  const { signal, printer, port, callsProgram } = getSlot(state, 0) as Output;
  const head = headOf(signal);
  inc(state, head);
  if (callsProgram) {
    inc(state, printer);
    return apply(state, printer, [head]);
  }
  state.port = port;
  pushFrame(state, END_LINE);
  return apply(state, printer, [head]);
});

const END_LINE = stage(PRINTING, 0, (state) => {
  endLine(state);
  return returnValue(state, 0);
});

/** Slots: the signal, its printer, whether to print now. */
function registering(callsProgram: boolean): Op {
  return stage(PRINTING, 3, (state) => {
    const output = register(state, undefined, callsProgram);
    setSlot(state, 0, output);
    return getSlot(state, 2) === 0 ? REGISTERED : callWith(state, REGISTERED, PRINT, output);
  });
}

export const OUTPUT_TO_CONSOLE = registering(false);
export const OUTPUT_TO_FUNCTION = registering(true);

/** Slots: the signal, its printer, the port. */
export const OUTPUT_TO_PORT = stage(PRINTING, 3, (state) =>
  askWorld(
    state,
    state.host.world.call(CALLS.connect, [BigInt(getSlot(state, 2) as Int)]),
    CONNECTED,
  ),
);

const CONNECTED = stage(PRINTING, 3, (state) => {
  const port = { number: Number(getSlot(state, 2)), connection: Number(state.answer as bigint) };
  const output = register(state, port);
  setSlot(state, 0, output);
  return callWith(state, REGISTERED, PRINT, output);
});

/** Slots: a new output, whose signal may have finished before it came. */
const REGISTERED = stage(PRINTING, 1, (state) => {
  const output = getSlot(state, 0) as Output;
  const node = nodeOf(output.signal);
  if (!isFinished(state, node)) (node.outputs ??= []).push(output);
  else if (isUpdated(state, output.signal)) state.step?.finishedOutputs.push(output);
  else releaseOutput(state, output);
  return returnValue(state, 0);
});

/** Takes the signal and its printer from the first two slots. */
function register(state: State, port: Port | undefined, callsProgram = false): Output {
  const signal = getSlot(state, 0) as Cell;
  const printer = getSlot(state, 1) as Cell;
  if (!callsProgram && printer.count !== IMMORTAL) {
    throw faultOn("false claim", printer, "is kept by an output, which only borrows it");
  }
  const output = { order: state.registered++, signal, printer, port, callsProgram };
  spend(state, COSTS.output);
  state.outputs.add(output);
  if (isUpdated(state, signal)) state.step?.outputs.push(output);
  return output;
}

export function retainSignal(state: State, signal: Cell): void {
  const retained = { order: state.registered++, signal };
  state.retained.add(retained);
  if (isUpdated(state, signal)) state.step?.retained.push(retained);
  else if (isFinished(state, nodeOf(signal))) releaseRetained(state, retained);
  else (nodeOf(signal).retained ??= []).push(retained);
}

export function releaseOutput(state: State, output: Output): void {
  state.outputs.delete(output);
  spend(state, -COSTS.output);
  if (output.port !== undefined) {
    void state.host.world.call(CALLS.disconnect, [BigInt(output.port.connection)]);
  }
  letGo(state, output.signal);
  if (output.callsProgram) drop(state, output.printer);
}

export function releaseRetained(state: State, retained: Retained): void {
  state.retained.delete(retained);
  if (isUpdated(state, retained.signal)) drop(state, retained.signal);
  else letGo(state, retained.signal);
}
