/** What each primitive does. */
import type { PrimitiveName } from "../../src/ir/primitives.js";
import { MAX_POINT_BYTES, pointSize, quoteBytes } from "../../src/support/values/bytes.js";
import { exponentOf, formatFloat, powerOfTwo, readFloat } from "../../src/support/values/float.js";
import { readInt } from "../../src/support/values/int.js";
import { randomBelow } from "../../src/support/values/random.js";
import type { Op } from "../code/op.js";
import { checkLive, MachineFault } from "../errors.js";
import type { Cell, Int, Value } from "../heap/cell.js";
import {
  advanceString,
  allocateString,
  appendString,
  bytesOf,
  concatStrings,
  copyString,
  sliceOf,
  suffixOf,
  textOf,
} from "../heap/strings.js";
import { areEqual, bytesBetween, compareTexts, endsWith, startsWith } from "../heap/text.js";
import { write } from "../reports/write.js";
import { ADVANCE } from "../routines/advance.js";
import { EVENT_LOOP } from "../routines/event-loop.js";
import { FORCE } from "../routines/force.js";
import { allocateChannel, OPEN_PORT } from "../routines/open-channel.js";
import { OUTPUT_TO_CONSOLE, OUTPUT_TO_PORT, retainSignal } from "../routines/outputs.js";
import { hasTicked, isUpdated } from "../signals/later.js";
import { takeOver, updateSignal, updateSignalSteady } from "../signals/update.js";
import type { State } from "../state.js";
import { ARRAY_IMPLEMENTATIONS } from "./arrays.js";
import { add, divide, fromBigInt, multiply, remainder, subtract, truncate } from "./int.js";

/** Each names the types of its own operands. One that gives nothing gives `Unit`. */
export type Operation = (state: State, ...operands: never[]) => Value | void;

/** A primitive that runs code or waits for the world is a routine, with a frame of its own. */
export const IMPLEMENTATIONS: Readonly<Record<PrimitiveName, Operation | Op>> = {
  ...ARRAY_IMPLEMENTATIONS,

  int_add: (_, a: Int, b: Int) => add(a, b),
  int_sub: (_, a: Int, b: Int) => subtract(a, b),
  int_mul: (_, a: Int, b: Int) => multiply(a, b),
  int_div: (_, a: Int, b: Int) => divide(a, b),
  int_mod: (_, a: Int, b: Int) => remainder(a, b),
  int_eq: (_, a: Int, b: Int) => bool(a === b),
  int_lt: (_, a: Int, b: Int) => bool(a < b),
  int_le: (_, a: Int, b: Int) => bool(a <= b),

  float_add: (_, a: number, b: number) => a + b,
  float_sub: (_, a: number, b: number) => a - b,
  float_mul: (_, a: number, b: number) => a * b,
  float_div: (_, a: number, b: number) => a / b,
  float_neg: (_, a: number) => -a,
  float_sqrt: (_, a: number) => Math.sqrt(a),
  float_floor: (_, a: number) => Math.floor(a),
  float_ceil: (_, a: number) => Math.ceil(a),
  float_eq: (_, a: number, b: number) => bool(a === b),
  float_lt: (_, a: number, b: number) => bool(a < b),
  float_le: (_, a: number, b: number) => bool(a <= b),
  float_of_int: (_, a: Int) => Number(a),
  float_power_of_two: (_, a: Int) => powerOfTwo(BigInt(a)),
  float_exponent: (_, a: number) => Number(exponentOf(a)),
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
  string_is_int: (_, a: Cell) => bool(readInt(bytesOf(a)) !== undefined),
  string_to_int: (_, a: Cell) => fromBigInt(readInt(bytesOf(a)) ?? 0n),
  string_is_float: (_, a: Cell) => bool(readFloat(bytesOf(a)) !== undefined),
  string_to_float: (_, a: Cell) => readFloat(bytesOf(a)) ?? 0,
  string_of_int: (state, a: Int) => allocateString(state, String(a)),
  string_of_float: (state, a: number) => allocateString(state, formatFloat(a)),

  write_string: (state, a: Cell) => write(state, bytesOf(a)),
  write_quoted: (state, a: Cell) => write(state, quoteBytes(bytesOf(a))),
  write_int: (state, a: Int) => write(state, String(a)),
  write_float: (state, a: number) => write(state, formatFloat(a)),

  random_below: (state, bound: Int) => fromBigInt(randomBelow(state.random, positive(bound))),
  open_timer: (state, period: Int) =>
    allocateChannel(state, "timer", state.host.world.openTimer(positive(period))),
  open_port: OPEN_PORT,
  output_to_console: OUTPUT_TO_CONSOLE,
  output_to_port: OUTPUT_TO_PORT,
  retain_signal: retainSignal,
  request_quit: (state) => {
    if (state.step !== undefined) state.step.quits = true;
  },
  event_loop: EVENT_LOOP,
  keep_alive: (_, a: Cell) => checkLive(a),

  signal_updated: (state, signal: Cell) => bool(isUpdated(state, signal)),
  later_ticked: (state, later: Cell) => bool(hasTicked(state, later)),
  later_advance: ADVANCE,
  delayed_force: FORCE,
  update_signal: updateSignal,
  update_signal_steady: updateSignalSteady,
  update_signal_from: takeOver,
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
