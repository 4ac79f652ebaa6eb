/** Checks that everything fits the cell that it is built in. */
import { functionsEscapingIn } from "../analysis/call-graph.js";
import type { Program, Shape, Variable } from "../ir.js";
import { groupByReuse, tagBitsOf, wordsOf } from "../packing.js";
import { forEachNode, functionsByName, isLetOf, type Node, shapeBuiltBy } from "../walk.js";
import { IrError } from "./error.js";
import { memo } from "../../support/memo.js";

function shapeOfToken(node: Node): Shape | undefined {
  if (node.kind === "release") return node.token && node.shape;
  return isLetOf(node, "reset") || isLetOf(node, "reuse") ? node.value.shape : undefined;
}

function checkPacking({ functions, packing, pool }: Program): void {
  if (!packing?.size) return;
  const groups = groupByReuse(functions);
  const firsts = new Map<Shape | Variable, Shape>();
  for (const fn of functions) {
    forEachNode(fn.body, (node) => {
      if (node.kind === "case") {
        const limit = 2 ** tagBitsOf(packing, node.family);
        const large = node.family.find(({ tag }) => tag >= limit);
        if (large) throw new IrError(fn, node, `packed fields cover the tag of ${large.name}`);
      }
      const shape = shapeOfToken(node);
      if (!shape || pool) return;
      const first = memo(firsts, groups.leaderOf(shape), () => shape);
      if (wordsOf(packing, first) !== wordsOf(packing, shape)) {
        const problem = `${first.name} and ${shape.name} share cells, but differ in size`;
        throw new IrError(fn, node, problem);
      }
    });
  }
}

function checkPool({ functions, packing, pool }: Program): void {
  if (!pool) return;
  const { cellWords } = pool;
  const byName = functionsByName(functions);
  const isTooLong = (name: string): boolean => byName.get(name)!.params.length > cellWords;
  for (const fn of functions) {
    forEachNode(fn.body, (node) => {
      const shape = shapeBuiltBy(node);
      if (shape && wordsOf(packing, shape) > cellWords) {
        throw new IrError(fn, node, `${shape.name} has more fields than a cell's ${cellWords}`);
      }
      const name = functionsEscapingIn(node).find(isTooLong);
      if (name !== undefined) {
        const problem = `${name} has more than ${cellWords} parameters, so no closure can name it`;
        throw new IrError(fn, node, problem);
      }
    });
  }
}

export function checkSizes(program: Program): void {
  checkPacking(program);
  checkPool(program);
}
