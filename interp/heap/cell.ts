/** The machine's values. Every reference, counted or not, is one kind of object: a `Cell`. */
import type { Shape, ValueRepr } from "../../src/ir/ir.js";
import type { Code, Op } from "../code/op.js";
import type { SignalNode } from "../signals/node.js";
import type { Text } from "./text.js";

/** A number while it is a safe integer, and never -0; otherwise a bigint. So `===` compares. */
export type Int = number | bigint;

export type Value = Int | Cell;

export type CellKind =
  | Shape["kind"]
  | "array"
  | "closure"
  | "string"
  | "slice"
  | "channel"
  | "indirection"
  | "token"
  | "unset";

/** What cells of one sort have in common. Never changed. */
export interface Layout {
  readonly kind: CellKind;
  readonly name: string;
  /** A shape's tag, or a channel's number. */
  readonly tag: number;
  /** A closure has only as many fields as it has captured. */
  readonly reprs: readonly ValueRepr[];
  readonly shape: Shape | undefined;
  /** A closure's function. */
  readonly code: Code | undefined;
  /** An array's shape. Its `reprs` has one entry, for all its elements. */
  readonly extents: readonly Int[] | undefined;
}

export interface Cell {
  readonly id: number;
  /** `IMMORTAL`, `FREED` or the number of references. */
  count: number;
  layout: Layout;
  fields: Value[];
  /** The bytes of a string or slice. */
  text: Text;
  /** Set on a signal or an indirection. */
  node: SignalNode | undefined;
  /** With a pool: it is or holds a signal, a channel or a `Later` cell, so it must die at once. */
  reactive: boolean;
  /** What the cell takes from the memory budget. */
  bytes: number;
  /** Scratch for walks over the heap: a stamp that the walk drew from the state. */
  mark: number;
  readonly allocatedAt: Op | undefined;
  /** Where it was freed, went on the free list, or became a token. */
  freedAt: Op | undefined;
  /** The live cells are linked in order of allocation. */
  older: Cell | undefined;
  newer: Cell | undefined;
}

export const IMMORTAL = -1;
export const FREED = 0;

/** Shared by all cells without fields, and never written. */
export const NO_FIELDS: Value[] = [];

export function createLayout(kind: CellKind, details: Partial<Layout> = {}): Layout {
  const { name = "", tag = 0, reprs = [], shape, code, extents } = details;
  return { kind, name, tag, reprs, shape, code, extents };
}

export const STRING = createLayout("string");
export const SLICE = createLayout("slice", { reprs: ["ref"] });
export const INDIRECTION = createLayout("indirection", { reprs: ["ref"] });

export function createCell(id: number, layout: Layout, fields: Value[], at: Op | undefined): Cell {
  return {
    id,
    count: 1,
    layout,
    fields,
    text: "",
    node: undefined,
    reactive: false,
    bytes: 0,
    mark: 0,
    allocatedAt: at,
    freedAt: undefined,
    older: undefined,
    newer: undefined,
  };
}

export function createImmortal(layout: Layout, fields = NO_FIELDS, text = ""): Cell {
  const cell = createCell(-1, layout, fields, undefined);
  cell.count = IMMORTAL;
  cell.text = text;
  return cell;
}

export const UNSET = createImmortal(createLayout("unset"));
export const EMPTY_TOKEN = createImmortal(createLayout("token"));

export function isReference(value: Value): value is Cell {
  return typeof value === "object";
}

/** All the elements of an array are of one kind. */
export function reprOfField({ reprs, extents }: Layout, index: number): ValueRepr {
  return reprs[extents ? 0 : index];
}

export function haveSameReprs(left: Layout, right: Layout): boolean {
  if (left.reprs.length !== right.reprs.length) return false;
  return left.reprs.every((repr, index) => repr === right.reprs[index]);
}

/** Whether code written for one layout may read a cell of the other. */
export function areAlike(left: Layout, right: Layout): boolean {
  if (left.kind !== right.kind || left.tag !== right.tag) return false;
  return (left.kind === "signal" || left.name === right.name) && haveSameReprs(left, right);
}
