/** Where a program with a pool must find out, as it builds a cell, whether that is reactive. */
import type { Atom, IrFunction, Shape } from "../../src/ir/ir.js";
import { isLaterShape } from "../../src/ir/memory.js";
import { isLetOf, isVariable, someNode } from "../../src/ir/walk.js";
import type { FunctionContext } from "./context.js";
import { variableName } from "./syntax.js";

/** A signal or a `Later` cell is reactive whatever it holds, so its header says so already. */
function dependsOnField(shape: Shape, index: number): boolean {
  if (shape.kind === "signal" || isLaterShape(shape) || shape.fields[index] !== "ref") return false;
  return shape.kind !== "data" || shape.mayBeReactive?.[index] !== false;
}

/** Whether two cells of the shape can have different headers. */
export function headerVaries({ unit }: FunctionContext, shape: Shape): boolean {
  return !!unit.program.pool && shape.fields.some((_, index) => dependsOnField(shape, index));
}

/** Follows the stores into a new cell. A closure has no shape. */
export function writeInheritance(
  context: FunctionContext,
  cell: string,
  args: readonly Atom[],
  shape?: Shape,
): void {
  if (!context.unit.program.pool) return;
  args.forEach((arg, index) => {
    if (!isVariable(arg) || arg.repr !== "ref" || (shape && !dependsOnField(shape, index))) return;
    context.out.line(`rz_inherit(${cell}, ${variableName(arg)});`);
  });
}

/** Whether what goes in one of its holes may make the cells above that reactive. */
export function fillsReactiveHoles({ body }: IrFunction): boolean {
  return someNode(
    body,
    (node) => isLetOf(node, "holeLink") && dependsOnField(node.value.shape, node.value.index),
  );
}
