/** Which `///` comments document which declaration. */
import { ATTRIBUTES, type Lexed, type Token } from "../../grammar/lexer.js";
import { attributeBefore } from "./attributes.js";

/**
 * Files each run of `///` lines under the token that follows, or under the attributes before it. A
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
    docs.set(tokens[startOfAttributes(tokens, tokenIndex)], lines.join("\n"));
    lines = [];
  }
  return docs;
}

/** No declaration has more attributes than there are. */
function startOfAttributes(tokens: readonly Token[], index: number): number {
  return ATTRIBUTES.reduce((start) => attributeBefore(tokens, start) ?? start, index);
}
