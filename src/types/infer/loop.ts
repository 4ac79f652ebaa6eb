/** Infers `loop` and with-loops. */
import { inferPattern } from "./pattern.js";
import { inferFreely, inferOperands, inferTerm } from "./expression.js";
import type { Expectation, Inference } from "./inference.js";
import type { TermOf } from "../../resolve/resolved.js";
import { INDEX, withSignature } from "./signatures.js";
import type { ExpressionForm } from "../typed.js";

export function inferLoop(
  term: TermOf<"loop">,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const variables = term.variables.map(({ variable, initial: written }) => {
    const [initial] = inferFreely([written], context);
    return { binder: context.declare(variable, initial.type), initial };
  });
  const outer = context.loop;
  context.loop = { variables: variables.map(({ binder }) => binder) };
  const body = inferTerm(term.body, expected, context);
  context.loop = outer;
  return { kind: "loop", variables, body };
}

export function inferWithLoop(
  term: TermOf<"with">,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const signature = withSignature(term.operation, context.solver.fresh(), context.solver.fresh());
  const bound = { type: INDEX, reason: "a bound is a list with one Int for each axis" };
  const body = { type: signature.part, reason: "all parts of a with-loop have one type" };
  const parts = term.parts.map((part) => ({
    lower: inferTerm(part.lower, bound, context),
    index: inferPattern(part.index, INDEX, context),
    upper: inferTerm(part.upper, bound, context),
    body: inferTerm(part.body, body, context),
  }));
  const args = inferOperands(term, term.args, signature, expected, context);
  return { kind: "with", parts, operation: term.operation, args };
}
