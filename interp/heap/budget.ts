/**
 * The memory budget. Whatever a program can make more and more of is paid for at an estimate of
 * what the JavaScript engine spends on it, so that the program runs out before the engine does.
 */
import { Exhausted } from "../errors.js";
import type { Cell, State } from "../model.js";

export const COSTS = {
  cell: 168,
  /** Some fields hold a boxed number. */
  field: 16,
  /** With its fields and its node. */
  signal: 384,
  subscription: 72,
  output: 96,
  ropeNode: 32,
  /** With its copy while the engine grows the stack's array. */
  slot: 16,
} as const;

/** A negative amount is a refund. */
export function spend(state: State, bytes: number): void {
  state.freeBytes -= bytes;
  if (state.freeBytes < 0) throw new Exhausted("out of memory");
}

/** Sets what the cell costs until it is freed. */
export function priceCell(state: State, cell: Cell, bytes: number): void {
  spend(state, bytes - cell.bytes);
  cell.bytes = bytes;
}
