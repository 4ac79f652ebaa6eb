/** Types the calls that start a run: `entry ()`, and the call of each `@test` function. */
import { typeSizeError, type Typing } from "./group.js";
import { inferTerm } from "./expression.js";
import { type Draft, Inference } from "./inference.js";
import { printerFor } from "./mismatch.js";
import { BOOL, functionOf, UNIT } from "../../resolve/primitives.js";
import type { Variable } from "../../resolve/resolved.js";
import { TypeTooLarge } from "./solver.js";
import type { Expression, Type } from "../typed.js";

export interface Start {
  readonly draft: Draft;
  readonly call?: Expression;
}

interface Demand {
  /** The first that fits is the type of the call. */
  readonly results: readonly Type[];
  readonly wording: string;
  readonly hint: string;
}

export function inferEntry(variable: Variable, typing: Typing): Start {
  return inferStart(variable, typing, {
    results: [typing.solver.fresh()],
    wording: "`entry` must be a function that takes `()`",
    hint: "write `fun entry _ = …`",
  });
}

export function inferTest(variable: Variable, typing: Typing): Start {
  const { name } = variable;
  return inferStart(variable, typing, {
    results: [UNIT, BOOL],
    wording: `the test \`${name}\` must be a function that takes \`()\` and gives Bool or Unit`,
    hint: `write \`@test fun ${name} () = found == expected\`, or call \`fail\` when something is wrong`,
  });
}

function inferStart({ id, name, span }: Variable, typing: Typing, demand: Demand): Start {
  const { solver, schemes } = typing;
  const context = new Inference(solver, schemes, span, new Map());
  const { draft } = context;
  try {
    const callee = inferTerm({ kind: "global", id, name, span }, { type: solver.fresh() }, context);
    const type = demand.results.find((result) =>
      context.tryToFit(callee.type, functionOf([UNIT], result)),
    );
    if (type === undefined) {
      const printed = printerFor(solver, [callee.type])(callee.type);
      context.report(span, `${demand.wording}, but it has type ${printed}`, demand.hint);
    }
    const unit = inferTerm(
      { kind: "literal", literal: { kind: "unit" }, span },
      { type: UNIT },
      context,
    );
    const call = { kind: "apply", callee, args: [unit], type: type ?? UNIT, span } as const;
    return { draft, call: context.track<Expression>(call) };
  } catch (error) {
    if (!(error instanceof TypeTooLarge)) throw error;
    draft.error = typeSizeError(span);
    return { draft };
  }
}
