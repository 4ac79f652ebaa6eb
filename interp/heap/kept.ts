/**
 * Letting go of a finished signal without ending the signals and channels that it holds: they may
 * have effects, or keep the event loop going. See "Finished outputs" in `docs/machine.md`.
 */
import { isFinished } from "../signals/finish.js";
import { nodeOf } from "../signals/later.js";
import type { Cell, State, Value } from "../model.js";
import { IMMORTAL, isReference, reprOfField } from "./cell.js";
import { drop, open } from "./heap.js";

/** Consumes the signal. */
export function letGo(state: State, signal: Cell): void {
  const { kept } = state;
  settle(state, [signal]);
  if (kept.size <= state.sweepKeptAt) return;
  for (const cell of kept) {
    if (canTakeApart(state, cell)) settle(state, takeApart(state, cell, []));
  }
  state.sweepKeptAt = 2 * kept.size;
}

function settle(state: State, pending: Value[]): void {
  const { kept } = state;
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (!isReference(value) || isInert(state, value)) {
      drop(state, value);
      continue;
    }
    if (kept.has(value)) drop(state, value);
    if (canTakeApart(state, value)) takeApart(state, value, pending);
    else kept.add(value);
  }
}

function isInert(state: State, cell: Cell): boolean {
  const { layout, fields } = cell;
  if (cell.count === IMMORTAL || (state.pool !== undefined && !cell.reactive)) return true;
  if (layout.kind === "channel" || cell.node !== undefined) return false;
  if (layout.kind === "array") return fields.length === 0 || reprOfField(layout, 0) !== "ref";
  return !fields.some((field) => isReference(field) && field.count !== IMMORTAL);
}

function canTakeApart(state: State, cell: Cell): boolean {
  const { kind } = cell.layout;
  if (cell.count !== 1 || kind === "channel") return false;
  return kind !== "signal" || isFinished(state, nodeOf(cell));
}

function takeApart(state: State, cell: Cell, pending: Value[]): Value[] {
  state.kept.delete(cell);
  for (const field of open(state, cell)) pending.push(field);
  return pending;
}
