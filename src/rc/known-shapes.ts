/** A rewrite that knows, at each point, the shapes of the cells that were matched or read from. */
import type { Atom, Block, Instruction, Shape, Variable } from "../ir/ir.js";
import { mapBranches } from "../ir/rewrite.js";
import { isLetOf } from "../ir/walk.js";

export type KnownShapes = ReadonlyMap<Variable, Shape>;

export interface ShapeAwareRewrite {
  /** Instructions to put at the start of a block. */
  onEntry?(block: Block, shapes: KnownShapes): readonly Instruction[];
  /** `instruction` is `original` with the block inside it rewritten. */
  replace(
    instruction: Instruction,
    original: Instruction,
    shapes: KnownShapes,
  ): readonly Instruction[];
}

export function mapWithKnownShapes(body: Block, rewrite: ShapeAwareRewrite): Block {
  const shapes = new Map<Variable, Shape>();

  function visit(block: Block, matched?: { cell: Atom; shape: Shape }): Block {
    const learnt: Variable[] = [];
    const learn = ({ cell, shape }: { cell: Atom; shape: Shape }): void => {
      if (cell.kind !== "variable" || shape.fields.length === 0 || shapes.has(cell)) return;
      shapes.set(cell, shape);
      learnt.push(cell);
    };
    if (matched) learn(matched);

    const instructions = [...(rewrite.onEntry?.(block, shapes) ?? [])];
    for (const original of block.instructions) {
      if (isLetOf(original, "project")) learn(original.value);
      const instruction =
        original.kind === "join" ? { ...original, body: visit(original.body) } : original;
      for (const each of rewrite.replace(instruction, original, shapes)) instructions.push(each);
    }
    const { end } = block;
    const matches =
      end.kind === "case" ? end.arms.map(({ shape }) => ({ cell: end.subject, shape })) : [];
    let branch = 0;
    const result = {
      instructions,
      end: mapBranches(end, (inner) => visit(inner, matches[branch++])),
    };
    for (const cell of learnt) shapes.delete(cell);
    return result;
  }

  return visit(body);
}
