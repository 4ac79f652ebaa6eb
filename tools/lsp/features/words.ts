/** What an editor needs of the tokens beyond what the parser does. */
import type { Lexed, Token } from "../../../grammar/lexer.js";

/** Keywords in their own places, and names like any other elsewhere. */
export const CONTEXTUAL_WORDS = [
  ...["loop", "next", "break"],
  ...["genarray", "genblocks", "modarray", "fold"],
];

const WORD_TYPES = new Set(["name", "capitalised", "keyword", "typeVariable", "attribute"]);

export function isWord(token: Token): boolean {
  return WORD_TYPES.has(token.type);
}

/** The tokens with the comments between them, as tokens of the type `doc` or `comment`. */
export function withComments({ tokens, comments }: Lexed): Token[] {
  const added = comments.map((each) => ({
    ...each,
    type: each.kind === "doc" ? "doc" : "comment",
  }));
  return [...tokens, ...added].sort((one, other) => one.start - other.start);
}
