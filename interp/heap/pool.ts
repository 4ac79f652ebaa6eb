/**
 * The state of constant-time memory management, and which cells it may free lazily: the section of
 * that name in `docs/machine.md`.
 */
import type { CellPool } from "../../src/ir/ir.js";
import { cellBytesOf, describeExhaustedPool, isLaterShape } from "../../src/ir/memory.js";
import { Exhausted } from "../errors.js";
import { FREED, isReference } from "./cell.js";
import type { Cell, CellKind, Layout, Pool, Value } from "../model.js";

export function createPool(description: CellPool): Pool {
  const { heapLimit = Infinity } = description;
  const capacity = Math.floor(heapLimit / cellBytesOf(description));
  return { freeList: [], inUse: 0, capacity, heapLimit };
}

/** These have sizes of their own. */
const OUTSIDE_POOL: ReadonlySet<CellKind> = new Set([
  "signal",
  "indirection",
  "channel",
  "string",
  "slice",
  "array",
]);

export function isPooled({ kind }: Layout): boolean {
  return !OUTSIDE_POOL.has(kind);
}

export function takeFromPool(pool: Pool): void {
  if (pool.inUse === pool.capacity) throw new Exhausted(describeExhaustedPool(pool.heapLimit));
  pool.inUse++;
}

export function isReactive(value: Value): boolean {
  return isReference(value) && value.reactive;
}

/** For a cell that has just been given its layout and fields. */
export function noteReactivity(cell: Cell): void {
  const { kind, shape } = cell.layout;
  const isMachinery = kind === "signal" || kind === "channel" || (!!shape && isLaterShape(shape));
  cell.reactive = isMachinery || cell.fields.some(isReactive);
}

/** A cell that has been freed has no fields left. */
export function isOnFreeList(cell: Cell): boolean {
  return cell.count === FREED && cell.fields.length > 0;
}

export function diesLazily(cell: Cell): boolean {
  return !cell.reactive && isPooled(cell.layout);
}
