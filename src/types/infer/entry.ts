/** Types the call `entry ()` that runs a program. */
import { typeSizeError, type Typing } from "./group.js";
import { inferTerm } from "./expression.js";
import { type Draft, Inference } from "./inference.js";
import { printerFor } from "./mismatch.js";
import { functionOf, UNIT } from "../../resolve/primitives.js";
import type { Variable } from "../../resolve/resolved.js";
import { TypeTooLarge } from "./solver.js";
import type { Expression } from "../typed.js";

export function inferEntry(
  { id, name, span }: Variable,
  { solver, schemes }: Typing,
): { draft: Draft; main?: Expression } {
  const context = new Inference(solver, schemes, span, new Map());
  const { draft } = context;
  try {
    const type = solver.fresh();
    const callee = inferTerm({ kind: "global", id, name, span }, { type: solver.fresh() }, context);
    if (!context.tryToFit(callee.type, functionOf([UNIT], type))) {
      const printed = printerFor(solver, [callee.type])(callee.type);
      const message = `\`entry\` must be a function that takes \`()\`, but it has type ${printed}`;
      context.report(span, message, "write `fun entry _ = …`");
    }
    const unit = inferTerm(
      { kind: "literal", literal: { kind: "unit" }, span },
      { type: UNIT },
      context,
    );
    return {
      draft,
      main: context.track<Expression>({ kind: "apply", callee, args: [unit], type, span }),
    };
  } catch (error) {
    if (!(error instanceof TypeTooLarge)) throw error;
    draft.error = typeSizeError(span);
    return { draft };
  }
}
