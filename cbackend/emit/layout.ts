/** Where a cell keeps its fields, and what they may hold, as `runtime-c/heap/cell.h` lays them out. */
import type { IrFunction, Shape, ValueRepr } from "../../src/ir/ir.js";
import { isLaterShape } from "../../src/ir/memory.js";
import { isLetOf, someNode } from "../../src/ir/walk.js";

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

/** A signal or a `Later` cell is reactive whatever it holds, so its header says so already. */
export function mayMakeReactive(shape: Shape, index: number): boolean {
  if (shape.kind === "signal" || isLaterShape(shape) || shape.fields[index] !== "ref") return false;
  return shape.kind !== "data" || shape.mayBeReactive?.[index] !== false;
}

/** Whether what goes in one of its holes may make the cells above that reactive. */
export function fillsReactiveHoles({ body }: IrFunction): boolean {
  return someNode(
    body,
    (node) => isLetOf(node, "holeLink") && mayMakeReactive(node.value.shape, node.value.index),
  );
}
