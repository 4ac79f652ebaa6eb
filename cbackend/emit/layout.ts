/** Where a cell keeps its fields, as `runtime-c/heap/cell.h` lays them out. */
import type { Shape, ValueRepr } from "../../src/ir/ir.js";

export function countRefs(fields: readonly ValueRepr[]): number {
  return fields.filter((repr) => repr === "ref").length;
}

/** For each field, its slot: references come first, and each group keeps its order. */
export function slotsOf(fields: readonly ValueRepr[]): number[] {
  let nextRef = 0;
  let nextScalar = countRefs(fields);
  return fields.map((repr) => (repr === "ref" ? nextRef++ : nextScalar++));
}

export function slotOf(shape: Shape, index: number): number {
  return slotsOf(shape.fields)[index];
}

/** A closure's first slot holds its code. */
export function captureSlotsOf(captured: readonly ValueRepr[]): number[] {
  return slotsOf(captured).map((slot) => slot + 1);
}

export function reprLetters(fields: readonly ValueRepr[]): string {
  return `"${fields.map((repr) => repr[0]).join("")}"`;
}

export function headerInfo(tag: number, fields: readonly ValueRepr[]): string {
  return `RZ_PLAIN_INFO(${tag}, ${fields.length}, ${countRefs(fields)})`;
}

/** Whether the field is never an immediate. */
export function holdsCell(shape: Shape, index: number): boolean {
  return shape.kind === "data" && shape.holdsCell?.[index] === true;
}
