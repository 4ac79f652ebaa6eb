/**
 * String cells. Appending and taking a suffix do not copy: see `text.ts`. A rope is flattened when
 * its nodes outweigh its bytes, which bounds its memory and keeps appending amortised O(1).
 */
import { checkLive, Exhausted, faultOn } from "../errors.js";
import type { Cell, State } from "../model.js";
import { COSTS, priceCell } from "./budget.js";
import { IMMORTAL, NO_FIELDS, SLICE, STRING } from "./cell.js";
import { allocate, charge, drop, inc } from "./heap.js";
import { allBytes, appendText, textFrom, type Text } from "./text.js";

/** Below the longest string of every engine. */
const MAX_STRING_BYTES = 2 ** 28;
const SMALL_ROPE_BYTES = 1024;

export function textOf(cell: Cell): Text {
  checkLive(cell);
  if (cell.layout === SLICE) checkLive(cell.fields[0] as Cell);
  else if (cell.layout !== STRING) throw faultOn("wrong shape", cell, "is read as a string");
  return cell.text;
}

/** For a reader of the whole string. */
export function bytesOf(cell: Cell): string {
  return allBytes(textOf(cell));
}

function checkJoinable(left: Text, right: Text): void {
  if (left.length + right.length > MAX_STRING_BYTES) throw new Exhausted("out of memory");
}

export function joinBytes(left: string, right: string): string {
  checkJoinable(left, right);
  return left + right;
}

/** A copy that is no rope, and no view that would keep a longer string alive. */
function flatCopy(bytes: string): string {
  return ` ${bytes}`.slice(1);
}

function ropeBytesOf(cell: Cell): number {
  if (cell.count === IMMORTAL || cell.layout === SLICE) return 0;
  return cell.bytes - COSTS.cell - cell.text.length;
}

function setText(state: State, cell: Cell, text: Text, ropeBytes: number): Cell {
  const flattens = ropeBytes > text.length + SMALL_ROPE_BYTES;
  priceCell(state, cell, COSTS.cell + text.length + (flattens ? 0 : ropeBytes));
  cell.text = flattens ? flatCopy(allBytes(text)) : text;
  return cell;
}

export function allocateString(state: State, bytes: string): Cell {
  charge(state, bytes.length);
  return setText(state, allocate(state, STRING, NO_FIELDS), bytes, 0);
}

/** Joins into the given cell, or into a new one. */
function join(state: State, left: Cell, right: Cell, into?: Cell): Cell {
  checkJoinable(textOf(left), textOf(right));
  charge(state, right.text.length + (into ? 0 : left.text.length));
  const text = appendText(left.text, allBytes(right.text));
  const ropeBytes = ropeBytesOf(left) + ropeBytesOf(right) + COSTS.ropeNode;
  return setText(state, into ?? allocate(state, STRING, NO_FIELDS), text, ropeBytes);
}

export function concatStrings(state: State, left: Cell, right: Cell): Cell {
  return join(state, left, right);
}

/** Consumes `left`. */
export function appendString(state: State, left: Cell, right: Cell): Cell {
  if (left.count !== 1 || left.layout !== STRING) {
    const result = join(state, left, right);
    drop(state, left);
    return result;
  }
  return noteReuse(state, join(state, left, right, left));
}

function noteReuse(state: State, cell: Cell): Cell {
  state.counters.reuses++;
  state.host.observer?.("reuse", cell, state);
  return cell;
}

export function copyString(state: State, bytes: string): Cell {
  return bytes.length <= 1 ? state.image.stringOf(bytes) : allocateString(state, flatCopy(bytes));
}

export function suffixOf(state: State, whole: Cell, offset: number): Cell {
  const text = textFrom(textOf(whole), offset);
  return text.length === 0 ? state.image.stringOf("") : sliceOf(state, whole, text);
}

/** `text` is a part of the text of `whole`. */
export function sliceOf(state: State, whole: Cell, text: Text): Cell {
  const owner = whole.layout === SLICE ? whole.fields[0] : whole;
  const slice = allocate(state, SLICE, [owner]);
  slice.text = text;
  inc(state, owner);
  return slice;
}

/** Consumes `whole`. */
export function advanceString(state: State, whole: Cell, offset: number): Cell {
  if (whole.count !== 1 || whole.layout !== SLICE || offset === textOf(whole).length) {
    const suffix = suffixOf(state, whole, offset);
    drop(state, whole);
    return suffix;
  }
  whole.text = textFrom(whole.text, offset);
  return noteReuse(state, whole);
}
