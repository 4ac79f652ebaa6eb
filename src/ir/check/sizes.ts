/** Checks that nothing in a program with a pool needs more room than a cell has. */
import { functionsEscapingIn } from "../analysis/call-graph.js";
import type { Program } from "../ir.js";
import { forEachNode, functionsByName, shapeBuiltBy } from "../walk.js";
import { IrError } from "./error.js";

export function checkSizes({ functions, pool }: Program): void {
  if (!pool) return;
  const { cellWords } = pool;
  const byName = functionsByName(functions);
  const isTooLong = (name: string): boolean => byName.get(name)!.params.length > cellWords;
  for (const fn of functions) {
    forEachNode(fn.body, (node) => {
      const shape = shapeBuiltBy(node);
      if (shape && shape.fields.length > cellWords) {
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
