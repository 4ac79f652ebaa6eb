/** What an editor needs of the tokens beyond what the parser does. */
import { lexer, type Token } from "../../../grammar/lexer.js";

/** Keywords in their own places, and names like any other elsewhere. */
export const CONTEXTUAL_WORDS = [
  ...["loop", "next", "break"],
  ...["genarray", "genblocks", "modarray", "fold"],
];

const WORD_TYPES = new Set(["name", "capitalised", "keyword", "typeVariable", "attribute"]);

export function isWord(token: Token): boolean {
  return WORD_TYPES.has(token.type);
}

/** The tokens with the plain comments put back between them. A `#!` line counts as a comment. */
export function withComments(text: string, tokens: readonly Token[]): Token[] {
  const all: Token[] = [];
  let place = 0;
  for (const token of tokens) {
    addComments(text, place, token.start, all);
    all.push(token);
    place = token.end;
  }
  addComments(text, place, text.length, all);
  return all;
}

function addComments(text: string, from: number, to: number, all: Token[]): void {
  const gap = text.slice(from, to);
  if (!/[/#]/.test(gap)) return;
  const lexed = lexer.reset(gap.replace(/^(\uFEFF?)#!./, "$1// "));
  for (const { type, text: comment, offset } of lexed) {
    const start = from + offset;
    if (type === "comment") all.push({ type, text: comment, start, end: start + comment.length });
  }
}
