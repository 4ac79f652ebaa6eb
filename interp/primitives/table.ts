/** What each primitive does. */
import { byComputation } from "../../src/ir/computations.js";
import { byOpener } from "../../src/ir/outside.js";
import type { PrimitiveName } from "../../src/ir/primitives.js";
import { MAX_POINT_BYTES, pointSize, quoteBytes } from "../../src/support/values/bytes.js";
import { formatFloat } from "../../src/support/values/float.js";
import { randomBelow } from "../../src/support/values/random.js";
import type { Cell, Int, Op, Operation } from "../model.js";
import { checkLive, MachineFault } from "../errors.js";
import {
  advanceString,
  appendString,
  bytesOf,
  concatStrings,
  copyString,
  sliceOf,
  suffixOf,
  textOf,
} from "../heap/strings.js";
import { areEqual, bytesBetween, compareTexts, endsWith, startsWith } from "../heap/text.js";
import { beginCapture, endCapture, write, writeError } from "../reports/write.js";
import { ADVANCE, channelValue } from "../routines/advance.js";
import { EVENT_LOOP } from "../routines/event-loop.js";
import { FORCE } from "../routines/force.js";
import { UPDATE_THROUGH } from "../routines/update-through.js";
import { opening } from "../routines/open-channel.js";
import {
  OUTPUT_TO_CONSOLE,
  OUTPUT_TO_FUNCTION,
  OUTPUT_TO_PORT,
  retainSignal,
} from "../routines/outputs.js";
import { hasTicked, isUpdated } from "../signals/later.js";
import { newChannel, sendEvent } from "../signals/sent.js";
import { takeOver, updateSignal, updateSignalSteady } from "../signals/update.js";
import { ARRAY_IMPLEMENTATIONS } from "./arrays.js";
import { add, divide, fromBigInt, multiply, remainder, subtract, truncate } from "./int.js";
import { computing } from "./plain-values.js";

/** A primitive that runs code or waits for the world is a routine, with a frame of its own. */
export const IMPLEMENTATIONS: Readonly<Record<PrimitiveName, Operation | Op>> = {
  ...ARRAY_IMPLEMENTATIONS,
  ...byComputation(computing),
  ...byOpener(opening),

  int_add: (_, a: Int, b: Int) => add(a, b),
  int_sub: (_, a: Int, b: Int) => subtract(a, b),
  int_mul: (_, a: Int, b: Int) => multiply(a, b),
  int_div: (_, a: Int, b: Int) => divide(a, b),
  int_mod: (_, a: Int, b: Int) => remainder(a, b),
  int_eq: (_, a: Int, b: Int) => bool(a === b),
  int_lt: (_, a: Int, b: Int) => bool(a < b),
  int_le: (_, a: Int, b: Int) => bool(a <= b),
  int_compare: (_, a: Int, b: Int) => bool(a > b) - bool(a < b),

  float_add: (_, a: number, b: number) => a + b,
  float_sub: (_, a: number, b: number) => a - b,
  float_mul: (_, a: number, b: number) => a * b,
  float_div: (_, a: number, b: number) => a / b,
  float_neg: (_, a: number) => -a,
  float_eq: (_, a: number, b: number) => bool(a === b),
  float_lt: (_, a: number, b: number) => bool(a < b),
  float_le: (_, a: number, b: number) => bool(a <= b),
  float_compare: (_, a: number, b: number) =>
    bool(a > b || Number.isNaN(a)) - bool(a < b || Number.isNaN(b)),
  float_to_int: (_, a: number) => truncate(a),

  same_cell: (_, a: Cell, b: Cell) => {
    checkLive(a);
    checkLive(b);
    return bool(a === b);
  },

  string_concat: concatStrings,
  string_append: appendString,
  string_eq: (_, a: Cell, b: Cell) => bool(areEqual(textOf(a), textOf(b))),
  string_compare: (_, a: Cell, b: Cell) => compareTexts(textOf(a), textOf(b)),
  string_starts_with: (_, a: Cell, b: Cell) => bool(startsWith(textOf(a), textOf(b))),
  string_ends_with: (_, a: Cell, b: Cell) => bool(endsWith(textOf(a), textOf(b))),
  string_size: (_, a: Cell) => textOf(a).length,
  string_byte: (_, a: Cell, at: Int) => {
    const text = textOf(a);
    const start = offsetIn(at, 0, text.length - 1);
    return bytesBetween(text, start, start + 1).charCodeAt(0);
  },
  string_of_byte: (state, byte: Int) =>
    copyString(state, String.fromCharCode(Number(BigInt(byte) & 0xffn))),
  string_find: (_, a: Cell, b: Cell, from: Int) => {
    const bytes = bytesOf(a);
    const part = bytesOf(b);
    return from > bytes.length ? -1 : bytes.indexOf(part, offsetIn(from, 0, bytes.length));
  },
  string_point_size: (_, a: Cell, at: Int) => {
    const text = textOf(a);
    const start = offsetIn(at, 0, text.length - 1);
    return pointSize(bytesBetween(text, start, start + MAX_POINT_BYTES), 0);
  },
  string_copy: (state, a: Cell, from: Int, to: Int) => {
    const text = textOf(a);
    const start = offsetIn(from, 0, text.length);
    return copyString(state, bytesBetween(text, start, offsetIn(to, start, text.length)));
  },
  string_share: (state, a: Cell, from: Int, to: Int) => {
    const { length } = textOf(a);
    const start = offsetIn(from, 0, length);
    return sliceOf(state, a, bytesOf(a).slice(start, offsetIn(to, start + 1, length)));
  },
  string_advance: (state, a: Cell, from: Int) =>
    advanceString(state, a, offsetIn(from, 0, textOf(a).length)),
  string_suffix: (state, a: Cell, from: Int) =>
    suffixOf(state, a, offsetIn(from, 0, textOf(a).length)),

  write_string: (state, a: Cell) => write(state, bytesOf(a)),
  write_quoted: (state, a: Cell) => write(state, quoteBytes(bytesOf(a))),
  write_int: (state, a: Int) => write(state, String(a)),
  write_float: (state, a: number) => write(state, formatFloat(a)),
  capture_begin: beginCapture,
  capture_end: endCapture,
  write_error: (state, a: Cell) => writeError(state, bytesOf(a)),

  random_below: (state, bound: Int) => fromBigInt(randomBelow(state.random, positive(bound))),
  output_to_console: OUTPUT_TO_CONSOLE,
  output_to_port: OUTPUT_TO_PORT,
  output_to_function: OUTPUT_TO_FUNCTION,
  new_channel: newChannel,
  send_event: sendEvent,
  retain_signal: retainSignal,
  request_quit: (state) => {
    if (state.step !== undefined) state.step.quits = true;
  },
  event_loop: EVENT_LOOP,
  keep_alive: (_, a: Cell) => checkLive(a),

  signal_updated: (state, signal: Cell) => bool(isUpdated(state, signal)),
  later_ticked: (state, later: Cell) => bool(hasTicked(state, later)),
  later_advance: ADVANCE,
  channel_value: channelValue,
  delayed_force: FORCE,
  update_signal: updateSignal,
  update_signal_steady: updateSignalSteady,
  update_signal_from: takeOver,
  update_signal_through: UPDATE_THROUGH,
};

function bool(value: boolean): number {
  return value ? 1 : 0;
}

function offsetIn(offset: Int, least: number, greatest: number): number {
  if (offset >= least && offset <= greatest) return Number(offset);
  throw new MachineFault("false claim", `the offset ${offset} is outside its string`);
}

function positive(value: Int): bigint {
  if (value > 0) return BigInt(value);
  throw new MachineFault("false claim", `${value} is given where a positive number is needed`);
}
