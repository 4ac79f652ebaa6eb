/** `--` begins a comment in other languages, and is two minus signs here. */
import type { Token } from "../../grammar/lexer.js";
import type { Range } from "../../grammar/tree.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { endsOperand } from "./split.js";

export const NOT_A_COMMENT = "`--` is not a comment";

export interface Dashes extends Range {
  /** Whether they stand between two operands. */
  readonly isInfix: boolean;
}

/** The first `--` of each line that is spaced like a comment, as `a--b` and `--x` are not. */
export function commentLikeDashes(tokens: readonly Token[], text: string): Dashes[] {
  const found: Dashes[] = [];
  let lineEnd = -1;
  tokens.forEach(({ text: spelling, start }, index) => {
    if (spelling !== "-" || start < lineEnd || text[start + 1] !== "-") return;
    const isInfix = index > 0 && endsOperand(tokens[index - 1]);
    const following = text.charAt(start + 2);
    const isSetOff = index === 0 || (isInfix && /\s/.test(text[start - 1]));
    if (!/^[\s-]?$/.test(following) && !(isSetOff && /[^\d(]/.test(following))) return;
    found.push({ start, end: start + 2, isInfix });
    const lineFeed = text.indexOf("\n", start);
    lineEnd = lineFeed < 0 ? text.length : lineFeed;
  });
  return found;
}

/** The errors and the warnings together. Errors in the words after a `--` become one, at the `--`. */
export function blameDashes(
  errors: readonly Diagnostic[],
  dashWarnings: readonly Diagnostic[],
): Diagnostic[] {
  const lineOf = ({ span }: Diagnostic): string => `${span.line}:${span.file}`;
  const dashes = new Map(dashWarnings.map((warning) => [lineOf(warning), warning]));
  const others: Diagnostic[] = [];
  for (const error of errors) {
    const cause = dashes.get(lineOf(error));
    if (cause === undefined || cause.span.start > error.span.start) others.push(error);
    else dashes.set(lineOf(error), { ...cause, severity: "error", message: NOT_A_COMMENT });
  }
  return [...others, ...dashes.values()];
}
