/** The machine's values. Every reference, counted or not, is one kind of object: a `Cell`. */
import type { ValueRepr } from "../../src/ir/ir.js";
import type { Cell, CellKind, Layout, Op, Value } from "../model.js";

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
