/** What the user calls a value, where the IR may have only a temporary for it. */
import type { Shape, Variable } from "../../src/ir/ir.js";
import type { Span } from "../../src/support/diagnostics/diagnostic.js";

const CELL_WORDS: ReadonlyMap<string, string> = new Map([
  ["Pair", "pair"],
  ["Cons", "list cell"],
]);

function holds(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

/** After inlining, a value also has the names of other functions, which mean nothing at `place`. */
export function writtenName({ names = [] }: Variable, place: Span): string | undefined {
  const inScope = names.flatMap(({ name, scope }) =>
    scope && holds(scope, place) ? { name, start: scope.start } : [],
  );
  // The innermost function's first name for it: a later one may come from a rewritten operator.
  return inScope.sort((one, other) => other.start - one.start).at(0)?.name;
}

export function describeCell({ name }: Shape): string {
  return CELL_WORDS.get(name) ?? name;
}
