/** Recognises a function that is written between its arguments, as in other languages. */
import { INFIX_WORDS, infixHint } from "../../resolve/modules/foreign-names.js";
import { builtinName, partsOf } from "../../resolve/primitives.js";
import type { TermOf } from "../../resolve/resolved.js";
import { formatPlace, type Span } from "../../support/diagnostics/diagnostic.js";
import type { Type } from "../typed.js";
import type { Cons } from "./cons.js";
import type { Failure, Solver } from "./solver.js";

/** The `mod` of `n mod 2`, which passes a function to `n`. */
export interface InfixWord {
  readonly name: string;
  readonly span: Span;
}

export function infixWordAt({ args }: TermOf<"apply">, index: number): InfixWord | undefined {
  const word = args[index];
  const isInfix = word.kind === "global" && INFIX_WORDS.has(word.name) && index + 1 < args.length;
  return isInfix ? word : undefined;
}

/** For a clash between a number and what an earlier `n mod 2` made of `n`. */
export function earlierInfixHint(
  failure: Failure,
  infixWord: InfixWord | undefined,
  solver: Solver<Cons>,
): string | undefined {
  if (infixWord === undefined) return undefined;
  const parts = (type: Type): Type[] => partsOf(type).map((part) => solver.resolve(part));
  const isInt = (type: Type): boolean => builtinName(type) === "Int";
  const takesOperator = (type: Type): boolean => {
    if (type.kind !== "function" || parts(type)[0].kind !== "function") return false;
    const [first, rest] = parts(parts(type)[0]);
    return isInt(first) && rest.kind === "function" && parts(rest).every(isInt);
  };
  const sides = failure.kind === "different" ? [failure.found, failure.expected] : [];
  const isItsClash =
    failure.kind === "operands"
      ? takesOperator(failure.type)
      : sides.some(takesOperator) && sides.some(isInt);
  if (!isItsClash) return undefined;
  return `at ${formatPlace(infixWord.span)}, ${infixHint(infixWord.name)}`;
}
