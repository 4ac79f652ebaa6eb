/** The call stack. A result replaces the return address, which is the caller's next free slot. */
import type { Place } from "../../src/support/diagnostics/diagnostic.js";
import type { Eventually } from "../../src/events/world.js";
import { Exhausted } from "../errors.js";
import { COSTS } from "../heap/budget.js";
import type { Answer, Cell, Handler, Op, Operand, Slot, State, Target, Value } from "../model.js";

const MAX_DEPTH = 4_000_000;
const MAX_SLOTS = 2 ** 26;
const GROWTH_SLOTS = 1024;

export function read(state: State, operand: Operand): Value {
  return operand >= 0
    ? (state.stack[state.base + operand] as Value)
    : state.image.literals[~operand];
}

export function readCell(state: State, operand: Operand): Cell {
  return read(state, operand) as Cell;
}

export function readAll(state: State, operands: readonly Operand[]): Value[] {
  const values = new Array<Value>(operands.length);
  for (let index = 0; index < operands.length; index++) {
    values[index] = read(state, operands[index]);
  }
  return values;
}

export function getSlot(state: State, slot: number): Slot {
  return state.stack[state.base + slot];
}

export function setSlot(state: State, slot: number, value: Slot): void {
  state.stack[state.base + slot] = value;
}

/** Stores the result of `op`, and gives the next op. */
export function yieldValue(state: State, op: Op, value: Slot): Op | undefined {
  state.stack[state.base + op.top] = value;
  return op.next;
}

export function pushFrame(state: State, caller: Op): void {
  const link = state.base + caller.top;
  state.stack[link] = caller;
  state.base = link + 1;
  if (++state.depth > MAX_DEPTH) throw new Exhausted("stack overflow");
  reserveFrame(state);
}

/** Makes room for the largest frame known, so that a tail call never has to. */
export function reserveFrame(state: State): void {
  const needed = state.base + state.image.largestFrame;
  if (needed > state.stack.length) growStack(state, needed + GROWTH_SLOTS);
}

function growStack(state: State, size: number): void {
  const { stack } = state;
  state.freeBytes -= (size - stack.length) * COSTS.slot;
  if (size > MAX_SLOTS || state.freeBytes < 0) throw new Exhausted("stack overflow");
  while (stack.length < size) stack.push(0);
}

export function returnValue(state: State, value: Value): Op | undefined {
  const link = state.base - 1;
  const caller = state.stack[link] as Op;
  state.stack[link] = value;
  state.base = link - caller.top;
  state.depth--;
  return caller.next;
}

/** Calls a function or a routine. */
export function callHandler(callee: Target, args: readonly Operand[]): Handler {
  return (state, op) => {
    for (let index = 0; index < args.length; index++) {
      setSlot(state, op.top + 1 + index, read(state, args[index]));
    }
    pushFrame(state, op);
    return callee.entry;
  };
}

/** Calls `entry` with one argument. */
export function callWith(
  state: State,
  caller: Op,
  entry: Op | undefined,
  argument: Slot,
): Op | undefined {
  pushFrame(state, caller);
  setSlot(state, 0, argument);
  return entry;
}

/** Goes on at `resume` with the world's answer in the state: now, or once it has come. */
export function askWorld(state: State, answer: Eventually<Answer>, resume: Op): Op | undefined {
  if (answer instanceof Promise) {
    state.host.awaited = answer;
    state.resume = resume;
    return undefined;
  }
  state.answer = answer;
  return resume;
}

/** The place of the running instruction, or of the one that called the running routine. */
export function currentPlace(state: State): Place | undefined {
  let { op, base } = state;
  while (op?.node === undefined && base > 0) {
    op = state.stack[base - 1] as Op;
    base -= op.top + 1;
  }
  return op?.node?.place;
}
