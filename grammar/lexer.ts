/** The tokens of Rizzo. Lexing never fails: what is no token becomes a `stray` one. */
import moo from "moo";

export const RESERVED_WORDS = [
  ...["let", "fun", "match", "with", "in", "if", "then", "else", "type"],
  ...["true", "false", "never", "wait", "tail", "sync", "watch", "laterapp", "delay", "ostar"],
];

export const DECLARATION_WORDS = ["let", "fun", "type", "@effectful"];

export interface Token {
  /** The name of the lexer's rule, `keyword`, or `end` for the end of a declaration. */
  readonly type: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export const lexer = moo.compile({
  space: { match: /[ \t\r\n\f\uFEFF]+/, lineBreaks: true },
  doc: /\/\/\/(?!\/)[^\n]*/,
  comment: [{ match: /\/\/[^\n]*/ }, { match: /\/\*[^]*?\*\//, lineBreaks: true }],
  openComment: { match: /\/\*[^]*/, lineBreaks: true },
  string: /"[^"\\\n]*(?:\\[^\n][^"\\\n]*)*"/,
  openString: /"[^\n]*/,
  float: /[0-9]+(?:\.[0-9]+(?:[eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)(?![A-Za-z0-9_])/,
  badNumber: /[0-9]+(?:\.[0-9]+)?[A-Za-z_][A-Za-z0-9_]*/,
  integer: /[0-9]+/,
  name: { match: /[a-z_][A-Za-z0-9_']*/, type: moo.keywords({ keyword: RESERVED_WORDS }) },
  capitalised: /[A-Z][A-Za-z0-9_']*/,
  typeVariable: /'[A-Za-z_][A-Za-z0-9_']*/,
  attribute: /@[A-Za-z_]+/,
  arrow: "->",
  operator: ["||", "&&", "::", "|>", "+", "-", "*", "/", "%"],
  comparison: ["==", "!=", "<=", ">=", "<", ">"],
  punctuation: ["(", ")", "[", "]", "{", "}", ",", ";", ":", "=", "|", ".", "!"],
  stray: /[\uD800-\uDBFF][\uDC00-\uDFFF]|[^\n]/,
});

/**
 * Every token but white space and plain comments, up to one more than the limit. A first line
 * starting `#!` is skipped.
 */
export function tokenise(text: string, limit = Infinity): Token[] {
  const skipped = /^\uFEFF?#![^\n]*/.exec(text)?.[0].length ?? 0;
  const tokens: Token[] = [];
  lexer.reset(text.slice(skipped));
  for (let token = lexer.next(); token !== undefined; token = lexer.next()) {
    const type = token.type ?? "stray";
    if (type === "space" || type === "comment") continue;
    const start = skipped + token.offset;
    tokens.push({ type, text: token.text, start, end: start + token.text.length });
    if (tokens.length > limit) break;
  }
  return tokens;
}
