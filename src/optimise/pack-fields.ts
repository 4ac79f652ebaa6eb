/**
 * Moves fields of enumerations into the spare bits of a cell's header. It comes after reuse is
 * decided and takes none of that back: shapes that share cells shrink to one size.
 */
import type { DataShape, IrFunction, Program, Shape, Variable } from "../ir/ir.js";
import { groupByReuse, Groups, MAX_PACKED_BITS, TAG_BITS } from "../ir/packing.js";
import { constantsIn, forEachNode, type Node } from "../ir/walk.js";
import { memo } from "../support/memo.js";

interface SmallField {
  readonly index: number;
  readonly width: number;
}

function bitsFor(values: number): number {
  return Math.ceil(Math.log2(values));
}

function shapesNamedBy(node: Node): readonly Shape[] {
  if (node.kind === "case") return node.family;
  if (node.kind === "release") return [node.shape];
  return node.kind === "let" && "shape" in node.value ? [node.value.shape] : [];
}

function shapesIn(functions: readonly IrFunction[]): Set<Shape> {
  const shapes = new Set<Shape>(constantsIn(functions).map(({ shape }) => shape));
  for (const fn of functions) {
    forEachNode(fn.body, (node) => shapesNamedBy(node).forEach((shape) => shapes.add(shape)));
  }
  return shapes;
}

/** As many as fit beside the tag, the narrowest first. One field always keeps its word. */
function smallFieldsOf({ fields, enumerations, family, alone }: DataShape): SmallField[] {
  const constructors = alone ? 1 : family?.shapes.length;
  if (constructors === undefined) return [];
  const candidates = fields.flatMap((repr, index) => {
    const values = repr === "int" ? enumerations?.[index] : undefined;
    return values ? [{ index, width: Math.max(1, bitsFor(values.length)) }] : [];
  });
  let room = TAG_BITS - bitsFor(constructors);
  const fitting: SmallField[] = [];
  for (const field of candidates.sort((left, right) => left.width - right.width)) {
    room -= field.width;
    if (room >= 0 && field.width <= MAX_PACKED_BITS) fitting.push(field);
  }
  return fitting.slice(0, fields.length - 1);
}

export function packFields(program: Program): Program {
  const shapes = [...shapesIn(program.functions)];
  // The runtime itself builds what a `sync` yields.
  const fixed = new Set<Shape>(shapes.flatMap((each) => (each.kind === "sync" ? [each.both] : [])));
  const small = new Map(
    shapes.map((shape) => {
      return [shape, shape.kind === "data" && !fixed.has(shape) ? smallFieldsOf(shape) : []];
    }),
  );
  // Any cell of a pool has room for any shape.
  const groups = program.pool ? new Groups<Shape | Variable>() : groupByReuse(program.functions);
  const words = new Map<Shape | Variable, number>();
  for (const [shape, fields] of small) {
    const leader = groups.leaderOf(shape);
    words.set(leader, Math.max(words.get(leader) ?? 0, shape.fields.length - fields.length));
  }
  const packing = new Map<Shape, number[]>();
  for (const [shape, fields] of small) {
    const count = shape.fields.length - words.get(groups.leaderOf(shape))!;
    for (const { index, width } of fields.slice(0, count)) {
      memo(packing, shape, () => shape.fields.map(() => 0))[index] = width;
    }
  }
  return packing.size === 0 ? program : { ...program, packing };
}
