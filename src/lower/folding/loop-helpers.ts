/**
 * Writes out the calls in a with-loop's body that hide what its lowering looks for: a block that can
 * be computed in place, and a read at the loop's own index.
 */
import type { Expression, WithPart } from "../../types/typed.js";
import { children } from "../../types/walk.js";
import { argumentsOfBuiltin } from "../arrays/builtins.js";
import { pointwiseRead } from "../arrays/pointwise.js";
import type { MonoProgram } from "../mono/monomorphise.js";
import { Helpers, MAX_DEPTH, changeChildren } from "./helpers.js";

function makesBlock(expression: Expression): boolean {
  if (expression.kind === "let") return makesBlock(expression.body);
  if (expression.kind === "if") return [expression.whenTrue, expression.whenFalse].some(makesBlock);
  if (expression.kind === "with") return expression.operation !== "fold";
  return argumentsOfBuiltin(expression, "array_make") !== undefined;
}

function withBlockShown(block: Expression, helpers: Helpers, depth = 0): Expression {
  const inner = (each: Expression): Expression => withBlockShown(each, helpers, depth);
  if (block.kind === "let") return { ...block, body: inner(block.body) };
  if (block.kind === "if") {
    return { ...block, whenTrue: inner(block.whenTrue), whenFalse: inner(block.whenFalse) };
  }
  const body = depth < MAX_DEPTH ? helpers.writtenOut(block) : undefined;
  const shown = body && withBlockShown(body, helpers, depth + 1);
  return shown && makesBlock(shown) ? shown : block;
}

function pointwiseReadsIn(expression: Expression, part: WithPart): number {
  const own = pointwiseRead(expression, part) ? 1 : 0;
  return children(expression).reduce((sum, child) => sum + pointwiseReadsIn(child, part), own);
}

function withReadsShown(part: WithPart, helpers: Helpers): Expression {
  const { index, body } = part;
  if (index.kind !== "bind") return body;
  const shown = helpers.withUsesShown(body, index.binder.id);
  return pointwiseReadsIn(shown, part) > pointwiseReadsIn(body, part) ? shown : body;
}

export function inlineLoopHelpers(program: MonoProgram): MonoProgram {
  return Helpers.rewrite(program, (helpers) => {
    const visit = (expression: Expression): Expression => {
      if (expression.kind !== "with") return changeChildren(expression, visit);
      const parts = expression.parts.map((part) => {
        const read = withReadsShown(part, helpers);
        const body = expression.operation === "genblocks" ? withBlockShown(read, helpers) : read;
        return body === part.body || !helpers.affords(part.body, body) ? part : { ...part, body };
      });
      return changeChildren({ ...expression, parts }, visit);
    };
    return visit;
  });
}
