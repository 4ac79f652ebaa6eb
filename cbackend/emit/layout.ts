/** Where a cell keeps its fields, and what they may hold, as `runtime-c/heap/cell.h` lays them out. */
import type { IrFunction, Packing, Shape, ValueRepr } from "../../src/ir/ir.js";
import { isLaterShape } from "../../src/ir/memory.js";
import { packedBitsOf, TAG_BITS, tagBitsOf, widthsOf } from "../../src/ir/packing.js";
import { isLetOf, someNode } from "../../src/ir/walk.js";
import { memo } from "../../src/support/memo.js";
import { field } from "./syntax.js";

export function countRefs(fields: readonly ValueRepr[]): number {
  return fields.filter((repr) => repr === "ref").length;
}

/** For each field, its slot: references come first, and each group keeps its order. */
function slotsOf(fields: readonly ValueRepr[]): number[] {
  let nextRef = 0;
  let nextScalar = countRefs(fields);
  return fields.map((repr) => (repr === "ref" ? nextRef++ : nextScalar++));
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

const INFO_BITS = 32;

/** Packed fields fill the header's `info` from its highest bit down. */
export class Layout {
  readonly widths: readonly number[];
  /** For each field, its slot, unless it is packed. */
  readonly slots: readonly (number | undefined)[];
  /** The fields that have words. */
  readonly stored: readonly ValueRepr[];

  constructor(
    private readonly shape: Shape,
    packing: Packing | undefined,
  ) {
    this.widths = widthsOf(packing, shape);
    this.stored = shape.fields.filter((_, index) => this.widths[index] === 0);
    const slots = slotsOf(this.stored);
    this.slots = this.widths.map((width) => (width === 0 ? slots.shift() : undefined));
  }

  /** The `reprs` of its `rz_shape`. */
  get letters(): string {
    return `"${this.shape.fields.map((repr, index) => this.widths[index] || repr[0]).join("")}"`;
  }

  read(cell: string, index: number): string {
    const slot = this.slots[index];
    if (slot !== undefined) return field(cell, slot, this.shape.fields[index]);
    return `RZ_UNPACK(${cell}, ${this.shiftOf(index)}, ${this.widths[index]})`;
  }

  /** What the packed fields add to the header, if there are any. */
  packedBits(valueOf: (index: number) => string): string | undefined {
    const parts = this.widths.flatMap((width, index) =>
      width > 0 ? [`RZ_PACK(${valueOf(index)}, ${this.shiftOf(index)})`] : [],
    );
    return parts.length > 0 ? parts.join(" | ") : undefined;
  }

  private shiftOf(index: number): number {
    return INFO_BITS - packedBitsOf(this.widths.slice(0, index + 1));
  }
}

export class Layouts {
  private readonly known = new Map<Shape, Layout>();

  constructor(private readonly packing: Packing | undefined) {}

  of(shape: Shape): Layout {
    return memo(this.known, shape, () => new Layout(shape, this.packing));
  }

  /** The `info` of a cell of the family, less its packed fields. */
  infoOf(cell: string, family: readonly Shape[]): string {
    const packed = TAG_BITS - tagBitsOf(this.packing, family);
    return packed === 0 ? `${cell}->info` : `RZ_INFO_BELOW(${cell}, ${packed})`;
  }

  tagOf(cell: string, family: readonly Shape[]): string {
    const isPacked = tagBitsOf(this.packing, family) < TAG_BITS;
    return isPacked ? `RZ_INFO_TAG(${this.infoOf(cell, family)})` : `RZ_TAG(${cell})`;
  }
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
