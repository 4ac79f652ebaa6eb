/** Where a program with a pool must find out, as it builds a cell, whether that is reactive. */
import type { Atom, Shape } from "../../src/ir/ir.js";
import { isVariable } from "../../src/ir/walk.js";
import type { FunctionContext } from "./context.js";
import { mayMakeReactive } from "./layout.js";
import { variableName } from "./syntax.js";

/** Whether two cells of the shape can have different headers. */
export function headerVaries({ unit }: FunctionContext, shape: Shape): boolean {
  return !!unit.program.pool && shape.fields.some((_, index) => mayMakeReactive(shape, index));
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
    if (!isVariable(arg) || arg.repr !== "ref" || (shape && !mayMakeReactive(shape, index))) return;
    context.out.line(`rz_inherit(${cell}, ${variableName(arg)});`);
  });
}
