/** The tokens of Rizzo. Lexing never fails: what is no token becomes a `stray` one. */
import moo from "moo";

export const RESERVED_WORDS = [
  ...["let", "fun", "match", "with", "in", "if", "then", "else", "type"],
  ...["true", "false", "never", "wait", "tail", "sync", "watch", "laterapp", "delay", "ostar"],
];

export const ATTRIBUTES = [
  ...["@effectful", "@private", "@opaque", "@extern"],
  ...["@total", "@trusted", "@in_place", "@test"],
];

export const DECLARATION_WORDS = ["let", "fun", "type", ...ATTRIBUTES];

export interface Token {
  /** The name of the lexer's rule, `keyword`, or `end` for the end of a declaration. */
  readonly type: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The text of a string, up to its closing quote or its next `\(`. */
const TEXT = String.raw`[^"\\\n]*(?:\\[^(\n][^"\\\n]*)*`;
const DIGITS = "[0-9]+(?:_[0-9]+)*";
const EXPONENT = "[eE][+-]?[0-9]+";
const RADIX_DIGITS = "0[xX][0-9A-Fa-f]+(?:_[0-9A-Fa-f]+)*|0[bB][01]+(?:_[01]+)*";
const WORD_END = "(?![A-Za-z0-9_])";

const RULES: moo.Rules = {
  space: { match: /[ \t\r\n\f\uFEFF]+/, lineBreaks: true },
  doc: /\/\/\/(?!\/)[^\n]*/,
  comment: [{ match: /\/\/[^\n]*/ }, { match: /\/\*[^]*?\*\//, lineBreaks: true }],
  openComment: { match: /\/\*[^]*/, lineBreaks: true },
  string: new RegExp(`"${TEXT}"`),
  stringStart: { match: new RegExp(`"${TEXT}\\\\\\(`), push: "hole" },
  openString: /"[^\n]*/,
  float: new RegExp(`${DIGITS}(?:\\.${DIGITS}(?:${EXPONENT})?|${EXPONENT})${WORD_END}`),
  integer: new RegExp(`(?:${RADIX_DIGITS}|${DIGITS})${WORD_END}(?!\\.[0-9]+[A-Za-z_])`),
  badNumber: /[0-9][A-Za-z0-9_]*(?:\.[0-9][A-Za-z0-9_]*)?/,
  name: { match: /[a-z_][A-Za-z0-9_']*/, type: moo.keywords({ keyword: RESERVED_WORDS }) },
  capitalised: /[A-Z][A-Za-z0-9_']*/,
  typeVariable: /'[A-Za-z_][A-Za-z0-9_']*/,
  attribute: /@[A-Za-z_]+/,
  arrow: "->",
  operator: ["||", "&&", "::", "|>", ">>", "+", "-", "*", "/", "%"],
  comparison: ["==", "!=", "<=", ">=", "<", ">"],
  punctuation: ["(", ")", "[", "]", "{", "}", ",", ";", ":", "=", "|", ".", "!"],
  stray: /[\uD800-\uDBFF][\uDC00-\uDFFF]|[^\n]/,
};

/** Within `\(…)`, where `closers` read a `)`. The end of the line abandons the string. */
function holeRules(closers: moo.Rules): moo.Rules {
  return {
    openHole: { match: /\r?\n/, lineBreaks: true, next: "main" },
    opener: { match: "(", type: () => "punctuation", push: "parentheses" },
    ...closers,
    ...RULES,
    openString: { match: /"[^\n]*/, type: () => "openHole", next: "main" },
    space: /[ \t\f\uFEFF]+/,
    punctuation: ["[", "]", "{", "}", ",", ";", ":", "=", "|", ".", "!"],
  };
}

/** `"a \(x) b \(y) c"` is a `stringStart`, `x`, a `stringMiddle`, `y` and a `stringEnd`. */
export const lexer = moo.states({
  main: RULES,
  hole: holeRules({
    stringMiddle: new RegExp(`\\)${TEXT}\\\\\\(`),
    stringEnd: { match: new RegExp(`\\)${TEXT}"`), pop: 1 },
    openEnd: { match: /\)[^\n]*/, type: () => "openString", next: "main" },
  }),
  parentheses: holeRules({ closer: { match: ")", type: () => "punctuation", pop: 1 } }),
});

/** The types of the tokens that are the text of a string, whole or not. */
export const STRING_TYPES = [
  "string",
  "stringStart",
  "stringMiddle",
  "stringEnd",
  "openString",
  "openHole",
];

/** Offsets count from the start of the file. */
export interface Comment {
  readonly kind: "line" | "block" | "doc" | "shebang";
  /** As written, with its `//`, `/*` or `#!`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** How many tokens of the file precede it. */
  readonly tokenIndex: number;
  /** The line feeds in the white space on each side. Two or more make a blank line. */
  readonly breaksBefore: number;
  readonly breaksAfter: number;
}

export interface Lexed {
  readonly tokens: readonly Token[];
  readonly comments: readonly Comment[];
}

/** Reads all but the white space, and stops at one token more than the limit. */
export function lex(source: string, limit = Infinity): Lexed {
  const tokens: Token[] = [];
  const comments: (Comment & { breaksAfter: number })[] = [];
  let breaksBefore = 0;
  const addComment = (kind: Comment["kind"], text: string, start: number): void => {
    const [end, tokenIndex] = [start + text.length, tokens.length];
    comments.push({ kind, text, start, end, tokenIndex, breaksBefore, breaksAfter: 0 });
  };

  const shebang = /^\uFEFF?(#![^\n]*)/.exec(source)?.[1];
  if (shebang !== undefined) addComment("shebang", shebang, source.indexOf(shebang));
  const skipped = comments.at(0)?.end ?? 0;
  lexer.reset(source.slice(skipped));
  for (let token = lexer.next(); token && tokens.length <= limit; token = lexer.next()) {
    const { type = "stray", text } = token;
    const start = skipped + token.offset;
    if (type === "space") {
      const previous = comments.at(-1);
      if (previous?.end === start) previous.breaksAfter = token.lineBreaks;
    } else if (type === "doc") {
      addComment("doc", text, start);
    } else if (type === "comment") {
      addComment(text.startsWith("//") ? "line" : "block", text, start);
    } else {
      tokens.push({ type, text, start, end: start + text.length });
    }
    breaksBefore = type === "space" ? token.lineBreaks : 0;
  }
  return { tokens, comments };
}

export function tokenise(source: string, limit = Infinity): readonly Token[] {
  return lex(source, limit).tokens;
}
