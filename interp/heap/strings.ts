/**
 * String cells. The engine joins strings as ropes and cuts them as views, so appending and taking
 * a suffix do not copy.
 */
import { checkLive, Exhausted, faultOn } from "../errors.js";
import type { State } from "../state.js";
import { NO_FIELDS, SLICE, STRING } from "./cell.js";
import type { Cell } from "./cell.js";
import { allocate, charge, drop, inc } from "./heap.js";

/** Below the longest string of every engine. */
const MAX_STRING_BYTES = 2 ** 28;
const ROPE_NODE_BYTES = 32;

export function textOf(cell: Cell): string {
  checkLive(cell);
  if (cell.layout === SLICE) checkLive(cell.fields[0] as Cell);
  else if (cell.layout !== STRING) throw faultOn("wrong shape", cell, "is read as a string");
  return cell.text;
}

export function joinBytes(left: string, right: string): string {
  if (left.length + right.length > MAX_STRING_BYTES) throw new Exhausted("out of memory");
  return left + right;
}

export function allocateString(state: State, bytes: string): Cell {
  const cell = allocate(state, STRING, NO_FIELDS);
  cell.text = bytes;
  charge(state, cell, ROPE_NODE_BYTES + bytes.length);
  return cell;
}

/** Consumes `left`. */
export function appendString(state: State, left: Cell, right: Cell): Cell {
  const added = textOf(right);
  const bytes = joinBytes(textOf(left), added);
  if (left.count !== 1 || left.layout !== STRING) {
    const result = allocateString(state, bytes);
    drop(state, left);
    return result;
  }
  left.text = bytes;
  if (added !== "") charge(state, left, ROPE_NODE_BYTES + added.length);
  state.counters.reuses++;
  state.host.observer?.("reuse", left, state);
  return left;
}

export function copyString(state: State, bytes: string): Cell {
  return bytes.length <= 1 ? state.image.stringOf(bytes) : allocateString(state, bytes);
}

export function suffixOf(state: State, whole: Cell, offset: number): Cell {
  const bytes = textOf(whole).slice(offset);
  if (bytes === "") return state.image.stringOf(bytes);
  const owner = whole.layout === SLICE ? whole.fields[0] : whole;
  const slice = allocate(state, SLICE, [owner]);
  slice.text = bytes;
  inc(state, owner);
  return slice;
}
