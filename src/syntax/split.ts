/** Finds where top-level declarations begin, so that each is parsed on its own. */
import type { Token } from "../../grammar/lexer.js";
import { attributeBefore } from "./attributes.js";

export interface Chunk {
  readonly tokens: readonly Token[];
  /** The token that begins the next chunk. */
  readonly follower?: Token;
}

const ENDING_TYPES = new Set([
  "name",
  "capitalised",
  "typeVariable",
  "integer",
  "float",
  "string",
  "stringEnd",
]);
const ENDING_TEXTS = new Set([")", "]", "}", "true", "false", "never"]);

const LONGEST_HEAD = 12;

/** `let` and `fun` are no arguments, so after a whole operand they cannot continue anything. */
function beginsDeclaration(tokens: readonly Token[], index: number): boolean {
  const { type, text } = tokens[index];
  const mayBegin =
    type === "attribute" ||
    text === "type" ||
    ((text === "let" || text === "fun") && endsOperand(tokens[index - 1]));
  return mayBegin && attributeBefore(tokens, index) === undefined;
}

export function endsOperand(token: Token): boolean {
  return ENDING_TYPES.has(token.type) || ENDING_TEXTS.has(token.text);
}

export function splitDeclarations(tokens: readonly Token[]): Chunk[] {
  const chunks = splitWhere({ tokens }, (index) => beginsDeclaration(tokens, index));
  // `import` is a name like any other once a declaration has begun.
  if (tokens.at(0)?.text !== "import") return chunks;
  const imports = splitWhere(chunks[0], (index) => {
    return tokens[index].text === "import" && !/^[(,]$/.test(tokens[index - 1].text);
  });
  return [...imports, ...chunks.slice(1)];
}

/**
 * Splits a chunk that did not parse. An unfinished declaration swallows those after it; they show
 * by being no further indented, and by being a `let` without an `in` or a head with an `=`.
 */
export function splitSwallowed(chunk: Chunk, columnOf: (token: Token) => number): Chunk[] {
  const { tokens } = chunk;
  const margin = columnOf(tokens[0]);
  const unclosed = letsWithoutIn(tokens);
  return splitWhere(chunk, (index) => {
    if (columnOf(tokens[index]) > margin) return false;
    if (attributeBefore(tokens, index) !== undefined) return false;
    return unclosed.has(index) || definesFunction(tokens, index) || lacksKeyword(tokens, index);
  });
}

function letsWithoutIn(tokens: readonly Token[]): Set<number> {
  const open: number[] = [];
  tokens.forEach((token, index) => {
    const beginsLoop = token.text === "loop" && tokens[index + 2]?.text === "=";
    if (token.text === "let" || (beginsLoop && tokens[index - 1]?.text !== "fun")) open.push(index);
    else if (token.text === "in") open.pop();
  });
  return new Set(open.filter((index) => tokens[index].text === "let"));
}

function definesFunction(tokens: readonly Token[], index: number): boolean {
  if (tokens[index].text !== "fun") return false;
  for (let at = index + 1; at < tokens.length; at++) {
    const { text } = tokens[at];
    if (text === "=" || text === ":") return true;
    if (text === "->" || text === "fun") return false;
  }
  return false;
}

/** `name x y =`, with `fun` or `let` forgotten or misspelt. */
function lacksKeyword(tokens: readonly Token[], index: number): boolean {
  const ahead = tokens.slice(index, index + LONGEST_HEAD);
  const stop = ahead.findIndex((token) => token.type !== "name");
  return stop > 0 && ahead[stop].text === "=" && endsOperand(tokens[index - 1]);
}

function splitWhere({ tokens, follower }: Chunk, begins: (index: number) => boolean): Chunk[] {
  const chunks: Chunk[] = [];
  let first = 0;
  for (let index = 1; index <= tokens.length; index++) {
    if (index < tokens.length && !begins(index)) continue;
    chunks.push({ tokens: tokens.slice(first, index), follower: tokens[index] ?? follower });
    first = index;
  }
  return chunks;
}
