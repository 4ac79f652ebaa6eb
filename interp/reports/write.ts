/** What the program writes: to standard output, or to the port of the output that is printing. */
import { CALLS } from "../../src/ir/outside.js";
import { allocateString, joinBytes } from "../heap/strings.js";
import type { Cell, State } from "../model.js";

export function write(state: State, bytes: string): void {
  if (state.captured !== undefined) {
    state.captured = joinBytes(state.captured, bytes);
    return;
  }
  if (state.port !== undefined) {
    state.line = joinBytes(state.line, bytes);
    return;
  }
  if (state.host.onMoment !== undefined) state.written = joinBytes(state.written, bytes);
  writeUntraced(state, bytes);
}

export function beginCapture(state: State): void {
  state.captured = "";
}

export function endCapture(state: State): Cell {
  const bytes = state.captured ?? "";
  state.captured = undefined;
  return allocateString(state, bytes);
}

export function writeError(state: State, bytes: string): void {
  void state.host.world.call(CALLS.write_error, [bytes]);
}

/** Ends the printing of a head. A port gets the whole line at once. */
export function endLine(state: State): void {
  write(state, "\n");
  const { port, line } = state;
  if (port === undefined) return;
  state.port = undefined;
  state.line = "";
  if (state.host.onMoment !== undefined) state.sent.push({ port: port.number, text: line });
  void state.host.world.call(CALLS.send, [BigInt(port.connection), line]);
}

export function writeUntraced(state: State, bytes: string): void {
  void state.host.world.call(CALLS.write, [bytes]);
}
