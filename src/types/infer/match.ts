/** Infers a `match`, and notices an arm that was meant for the `match` around it. */
import { inferPattern } from "./pattern.js";
import { inferFreely, inferTerm } from "./expression.js";
import type { Expectation, Inference, OpenMatch } from "./inference.js";
import { constructed, haveSameHead, typeOfLiteral } from "../../resolve/primitives.js";
import type { Shape, TermOf } from "../../resolve/resolved.js";
import type { ExpressionForm, Type } from "../typed.js";
import { takenArmHint } from "../warnings/matches.js";

const GUARD: Expectation = { type: constructed("Bool"), reason: "the guard after `if` is a Bool" };

export function inferMatch(
  term: TermOf<"match">,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const [subject] = inferFreely([term.subject], context);
  // Patterns first: they say what the subject is before any body can say otherwise.
  const patterns = term.arms.map((arm, index) => {
    const earlier = context.draft.error;
    const pattern = inferPattern(arm.pattern, subject.type, context);
    const isFaulty = context.draft.error !== earlier;
    if (isFaulty && index > 0 && suitsOuterMatch(arm.pattern, term, subject.type, context)) {
      context.replaceHint(takenArmHint(term.span));
    }
    return pattern;
  });
  const later = { type: expected.type, reason: "all arms of a `match` have one type" };
  context.openMatches.push({ term, subject: subject.type });
  const arms = term.arms.map((arm, index) => ({
    pattern: patterns[index],
    guard: arm.guard && inferTerm(arm.guard, GUARD, context),
    body: inferTerm(arm.body, index === 0 ? expected : later, context),
  }));
  context.openMatches.pop();
  return { kind: "match", subject, arms };
}

/** Two that end together have no parenthesis between them, so the inner takes all further arms. */
function suitsOuterMatch(
  shape: Shape,
  inner: TermOf<"match">,
  innerSubject: Type,
  context: Inference,
): boolean {
  const suits = (type: Type): boolean =>
    headsOf(shape).some((head) => haveSameHead(head, context.solver.resolve(type)));
  const linesUp = ({ arms }: OpenMatch["term"]): boolean =>
    arms[0].pattern.span.column === shape.span.column;
  return context.openMatches.some(
    ({ term, subject }) =>
      term.span.end === inner.span.end &&
      suits(subject) &&
      (!suits(innerSubject) || (linesUp(term) && !linesUp(inner))),
  );
}

/** The types that a pattern can have, without their arguments, going by its outermost form. */
function headsOf(shape: Shape): Type[] {
  switch (shape.kind) {
    case "literal":
      return [typeOfLiteral(shape.literal)];
    case "construct":
      return [shape.entry.result];
    case "pair":
      return [constructed("*")];
    case "list":
      return [constructed("List")];
    case "cons":
      return [constructed("List"), constructed("Signal"), constructed("String")];
    case "or":
      return shape.alternatives.flatMap(headsOf);
    default:
      return [];
  }
}
