/** `--` begins a comment in other languages, and is two minus signs here. */
import type { Token } from "../../grammar/lexer.js";
import type { Range } from "../../grammar/tree.js";
import { endsOperand } from "./split.js";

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
