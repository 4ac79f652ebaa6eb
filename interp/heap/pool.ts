/**
 * The state of constant-time memory management, and which cells it may free lazily: the section of
 * that name in `docs/machine.md`.
 */
import type { CellPool } from "../../src/ir/ir.js";
import { cellBytesOf, CHARGES, isLaterShape } from "../../src/ir/memory.js";
import { FREED, isReference, NO_FIELDS } from "./cell.js";
import type { Cell, CellKind, Layout, Pool, Value } from "../model.js";

export function createPool({ cellWords, heapLimit = Infinity }: CellPool): Pool {
  return { freeList: [], undropped: new Map(), cellWords, bytesLeft: heapLimit, heapLimit };
}

/** These have sizes of their own. */
const OUTSIDE_POOL: Partial<Record<CellKind, number>> = {
  ...CHARGES,
  indirection: CHARGES.signal,
  slice: CHARGES.string,
};

export function isPooled({ kind }: Layout): boolean {
  return OUTSIDE_POOL[kind] === undefined;
}

/** What a cell counts against the heap limit, without its text or its elements. */
export function chargeOf(pool: Pool, { kind }: Layout): number {
  return OUTSIDE_POOL[kind] ?? cellBytesOf(pool);
}

export function chargeOfElements({ name }: Layout, length: number): number {
  return length * (name === "bool" ? 1 : 8);
}

export function refund(pool: Pool, { layout, text, fields }: Cell): void {
  pool.bytesLeft += chargeOf(pool, layout);
  if (layout.kind === "string") pool.bytesLeft += text.length;
  else if (layout.kind === "array") pool.bytesLeft += chargeOfElements(layout, fields.length);
}

export function isArrayOfReferences({ kind, reprs }: Layout): boolean {
  return kind === "array" && reprs[0] === "ref";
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
  return cell.count === FREED && cell.fields !== NO_FIELDS;
}

export function diesLazily(cell: Cell): boolean {
  return !cell.reactive && (isPooled(cell.layout) || isArrayOfReferences(cell.layout));
}
