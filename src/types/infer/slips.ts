/** Recognises the slips behind some type errors, so that the error can say what was meant. */
import type { ConstructorEntry } from "../../resolve/names.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { SEQUENCE_HINT } from "../../syntax/habits.js";
import { fieldCountMessage } from "../../resolve/constructors.js";
import { infixHint } from "../../resolve/modules/foreign-names.js";
import type { Inference } from "./inference.js";
import { infixWordAt } from "./infix-words.js";
import { printerFor } from "./mismatch.js";
import { builtinName, partsOf } from "../../resolve/primitives.js";
import type { Shape, Term, TermOf } from "../../resolve/resolved.js";
import type { Type } from "../typed.js";

export const PIPE_HINT =
  "to pass a value to a function, write `x >> f` or `f x`; `f |> later` has the function first, and is only for Later values";

/** For the first argument that is too many. `result` is the type of the call without it. */
export function spareArgumentHint(
  term: TermOf<"apply">,
  index: number,
  result: Type,
): string | undefined {
  // Only a piped argument is written before its function.
  if (term.args[index].span.start < term.callee.span.start) {
    if (index === 0) return "what follows `>>` is a function; bits are shifted with `shift_right`";
    return "`>>` passes this as the last argument, so leave that one out of the call";
  }
  const word = infixWordAt(term, index);
  if (word !== undefined) return infixHint(word.name);
  const { line, column } = term.args[index].span;
  const previous = index === 0 ? term.callee : term.args[index - 1];
  if (line === previous.span.line) return undefined;
  if (builtinName(result) === "Unit") return `a line break does not end a call; ${SEQUENCE_HINT}`;
  if (column > term.callee.span.column) return undefined;
  return `a line break does not end a call, so a comma or an operator may be missing; ${SEQUENCE_HINT}`;
}

/** For the `g` of `not g x`: a function as the last argument that fits, with more after it. */
export function bareCallHint(
  { args }: TermOf<"apply">,
  index: number,
  result: Type,
  { schemes }: Inference,
): string | undefined {
  const argument = args[index];
  if (result.kind !== "constructed" || index + 1 === args.length) return undefined;
  if (!("id" in argument) || (schemes.get(argument.id)?.arity ?? 0) === 0) return undefined;
  return `an argument that is a call needs parentheses, as in \`(${argument.name} …)\``;
}

/** Reports `Some(a, b)` where the one field is known not to be such a tuple. */
export function checkListedFields(
  whole: { entry: ConstructorEntry; fields: readonly (Shape | Term)[]; span: Span },
  fieldTypes: readonly Type[],
  context: Inference,
): void {
  const { entry, fields, span } = whole;
  const { solver } = context;
  // A tuple in parentheses of its own ends before the constructor's do.
  if (fields.length !== 1 || fields[0].span.end !== span.end) return;
  let given = 1;
  let type = solver.resolve(fieldTypes[0]);
  let fits = true;
  for (let item = fields[0]; item.kind === "pair"; item = item.second) {
    given++;
    if (builtinName(type) === "*") type = solver.resolve(partsOf(type)[1]);
    else if (type.kind !== "variable") fits = false;
  }
  if (fits) return;
  const printed = printerFor(solver, fieldTypes)(fieldTypes[0]);
  const hint = `here that field has type ${printed}, which is not a tuple of ${given}`;
  context.report(span, fieldCountMessage(entry, given), hint);
}
