/**
 * Reuse. A token is the emptied cell itself, with `freedAt` set. It keeps its old layout and
 * fields, which it no longer owns, so that the claims of a `reuse` can be checked against them.
 */
import { checkShape, faultOn, MachineFault } from "../errors.js";
import { retireSignal } from "../signals/scheduler.js";
import type { Cell, Layout, State, Value } from "../model.js";
import { EMPTY_TOKEN, haveSameReprs } from "./cell.js";
import { allocate, discard, drop, inc } from "./heap.js";
import { isPooled, noteReactivity } from "./pool.js";

export function isToken(cell: Cell): boolean {
  return cell.count > 0 && cell.freedAt !== undefined;
}

export function reset(state: State, cell: Cell, layout: Layout): Cell {
  checkShape(cell, layout);
  if (cell.count !== 1) {
    drop(state, cell);
    return EMPTY_TOKEN;
  }
  if (cell.node !== undefined) retireSignal(state, cell);
  const { fields } = cell;
  for (let index = 0; index < fields.length; index++) drop(state, fields[index]);
  return makeToken(state, cell);
}

/** A `release`, apart from its variables. */
export interface ReleasePlan {
  /** The indices of the fields that variables take over, and of the other `ref` fields. */
  readonly kept: readonly number[];
  readonly dropped: readonly number[];
  readonly wantsToken: boolean;
  readonly unique: boolean;
}

export function release(state: State, cell: Cell, plan: ReleasePlan): Cell {
  const { fields } = cell;
  if (cell.count !== 1) {
    if (plan.unique) throw faultOn("false claim", cell, "is released as unique, but is shared");
    for (const index of plan.kept) inc(state, fields[index]);
    drop(state, cell);
    return EMPTY_TOKEN;
  }
  for (const index of plan.dropped) drop(state, fields[index]);
  if (plan.wantsToken) return makeToken(state, cell);
  discard(state, cell);
  return EMPTY_TOKEN;
}

function makeToken(state: State, cell: Cell): Cell {
  cell.freedAt = state.op;
  state.host.observer?.("reset", cell, state);
  return cell;
}

export function freeToken(state: State, token: Cell): void {
  if (token === EMPTY_TOKEN) return;
  checkToken(token);
  discard(state, token);
}

/** `unchanged` lists the fields that the token's cell is said to hold already. */
export function reuse(
  state: State,
  token: Cell,
  layout: Layout,
  fields: Value[],
  unchanged: readonly number[],
): Cell {
  if (token === EMPTY_TOKEN) return allocate(state, layout, fields);
  checkToken(token);
  if (token.layout !== layout) checkFits(state, token, layout, unchanged.length > 0);
  for (const index of unchanged) {
    if (!Object.is(token.fields[index], fields[index])) {
      throw faultOn(
        "false claim",
        token,
        `is reused with field ${index} unchanged, but it changes`,
      );
    }
  }
  token.layout = layout;
  // Filling the old array spares the engine's collector a new one that would live as long.
  for (let index = 0; index < fields.length; index++) token.fields[index] = fields[index];
  if (state.pool !== undefined) {
    token.fields.length = fields.length;
    noteReactivity(token);
  }
  token.freedAt = undefined;
  token.mark = 0;
  state.counters.reuses++;
  state.host.observer?.("reuse", token, state);
  return token;
}

function checkToken(token: Cell): void {
  if (token.count < 0) throw new MachineFault("malformed code", "a value is used as a token");
  if (!isToken(token)) throw faultOn("double free", token, "is a token that was already used");
  if (token.count > 1) throw faultOn("use after free", token, "gained a reference as a token");
}

function fits(state: State, old: Layout, layout: Layout): boolean {
  if (old.kind === "indirection") return layout.kind === "signal";
  if (state.pool !== undefined && isPooled(old)) return isPooled(layout);
  return old.kind === layout.kind && old.reprs.length === layout.reprs.length;
}

function checkFits(state: State, token: Cell, layout: Layout, keepsFields: boolean): void {
  const old = token.layout;
  if (!fits(state, old, layout)) {
    throw faultOn("wrong shape", token, `cannot be reused as ${layout.name}`);
  }
  if (keepsFields && !haveSameReprs(old, layout)) {
    const claim = `cannot keep a field as ${layout.name}, whose fields are laid out differently`;
    throw faultOn("false claim", token, claim);
  }
}
