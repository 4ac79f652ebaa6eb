/** Which `///` comments document which declaration. */
import type { Lexed, Token } from "../../grammar/lexer.js";

/**
 * Files each run of `///` lines under the token that follows, or under the attribute before it. A
 * blank line detaches those above it.
 */
export function docsByToken({ tokens, comments }: Lexed): Map<Token, string> {
  const docs = new Map<Token, string>();
  let lines: string[] = [];
  for (const [index, { kind, text, tokenIndex, breaksAfter }] of comments.entries()) {
    if (kind === "doc") lines.push(text.replace(/^\/\/\/ ?/, "").trimEnd());
    if (breaksAfter > 1) lines = [];
    const isLastBeforeToken = comments.at(index + 1)?.tokenIndex !== tokenIndex;
    if (!isLastBeforeToken || lines.length === 0 || tokenIndex === tokens.length) continue;
    const followsAttribute = tokens[tokenIndex - 1]?.type === "attribute";
    docs.set(tokens[followsAttribute ? tokenIndex - 1 : tokenIndex], lines.join("\n"));
    lines = [];
  }
  return docs;
}
