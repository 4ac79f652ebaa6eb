/** The reasons for which a function is not in place, each with a way out. */
import type { Span } from "../support/diagnostics/diagnostic.js";

export class Refusal extends Error {
  constructor(
    readonly span: Span,
    readonly problem: string,
    readonly hint: string,
    /** `sharing` would not arise for unique arguments, and `unmarked` not with the attribute. */
    readonly kind?: "sharing" | "unmarked",
  ) {
    super(problem);
  }
}

export const READ_FIRST =
  "read what you need before the update, and use the parts of a matched value instead of the whole";

const PASS_IT_IN = "make it outside the function, and pass it in";

const ALLOCATIONS = {
  closure: [
    "this function captures a value, so it needs a closure",
    "pass that value as an argument, or bind the function with `let` and only call it",
  ],
  partial: ["a call with too few arguments builds a closure", "give all the arguments at once"],
  surplus: ["this calls a function that another returns", "give one function all the arguments"],
  stored: [
    "this function is kept as a value, so its calls cannot be followed",
    "call it, or pass it straight to the function that calls it",
  ],
  long: [
    "a function of so many parameters takes cells to call as a value",
    "call it by its name, or give it fewer parameters",
  ],
  global: [
    "this top-level value holds a function whose code is not known",
    "define that function with `fun`, or pass it as an argument",
  ],
  generic: [
    "this generic value is made anew at each use",
    "give it a type, or write it at its use",
  ],
  concatenation: ["`+` on strings builds a string", PASS_IT_IN],
  text: ["taking a string apart builds strings", "compare it whole, or work on a list"],
  reactive: ["signals and delayed values take cells of their own", PASS_IT_IN],
  withLoop: ["a with-loop may build an array or its indices", "use a `loop` with `array_set`"],
  shape: ["keeping a shape builds a list", "match it at once, as in `let [n] = shape a`"],
  intrinsic: ["it builds a new value", PASS_IT_IN],
  limit: ["it is too large for the check to follow", "split it, or give its helpers fixed types"],
} as const;

export function refusal(kind: keyof typeof ALLOCATIONS, span: Span): Refusal {
  const [problem, hint] = ALLOCATIONS[kind];
  return new Refusal(span, problem, hint);
}

function fields(count: number): string {
  return count === 1 ? "1 field" : `${count} fields`;
}

export function noCell(name: string, size: number, others: readonly number[], span: Span): Refusal {
  const sizes = [...new Set(others)].map(fields).join(" or ");
  const why =
    others.length === 0
      ? "none that was matched is left on this path"
      : `it has ${fields(size)}, and what was matched here has ${sizes}`;
  const hint = `match a value of ${fields(size)} that is not used again, passing one in if need be`;
  return new Refusal(span, `${name} has no cell to take: ${why}`, hint);
}

export function takenCell(name: string, reason: string, span: Span): Refusal {
  const hint = "each constructor needs a matched cell of its own; pass one in, or build less";
  return new Refusal(span, `${name} has no cell to take: ${reason}`, hint);
}

export function sharedCell(name: string, reason: string, span: Span): Refusal {
  return new Refusal(span, `${name} has no cell to take: ${reason}`, READ_FIRST, "sharing");
}

export function sharedArray(reason: string, span: Span): Refusal {
  return new Refusal(span, `this write copies the array: ${reason}`, READ_FIRST, "sharing");
}

export function unmarked(name: string, span: Span): Refusal {
  const problem = `\`${name}\` builds or updates a value and is not \`@in_place\``;
  const hint = `call only functions that are \`@in_place\` or build nothing; if \`${name}\` is yours, mark it`;
  return new Refusal(span, problem, hint, "unmarked");
}
