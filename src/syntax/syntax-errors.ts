/** Words the error of a parse that got stuck, from the terminals that it could have taken. */
import type { Token } from "../../grammar/lexer.js";
import { abbreviate, listAlternatives } from "../diagnostics/wording.js";
import type { Complaint } from "./lexical-errors.js";

export interface Impasse {
  /** The tokens of the declaration that were read. */
  readonly before: readonly Token[];
  /** Undefined at the end of the file. */
  readonly found: Token | undefined;
  /** Whether the declaration ran out, so that `found` begins the next. */
  readonly ranOut: boolean;
  readonly expected: ReadonlySet<string>;
  readonly lineOf: (token: Token) => number;
}

const CLOSERS = [")", "]", "}", "in", "then", "else", "with", "=", "->"];

const OPENERS: Readonly<Record<string, string>> = {
  ")": "(",
  "]": "[",
  "}": "{",
  in: "let",
  then: "if",
  else: "if",
  with: "match",
};

const TOKEN_TYPES: Readonly<Record<string, string>> = {
  "%name": "a name",
  "%capitalised": "a capitalised name",
  "%typeVariable": "a type variable",
  "%integer": "a number",
  "%end": "the next declaration",
};

const NEEDS_PARENTHESES = /^(fun|if|match|let|wait|tail|watch|delay|sync|laterapp|ostar|!)$/;

export function syntaxComplaint(impasse: Impasse): Complaint {
  const { found } = impasse;
  const what = found === undefined ? "the end of the file" : `\`${abbreviate(found.text)}\``;
  return {
    message: `expected ${describeExpected(impasse.expected)}, but found ${what}`,
    hint: habitHint(impasse) ?? unclosedHint(impasse),
  };
}

function describeExpected(expected: ReadonlySet<string>): string {
  if (expected.has("@effectful")) return "a declaration (`let`, `fun` or `type`)";
  if (expected.has("if")) return "an expression";
  const closers = CLOSERS.filter((closer) => expected.has(closer) && !isInfix(closer, expected));
  if (closers.length > 0) return listAlternatives(closers.map((closer) => `\`${closer}\``));
  if (expected.has("%end")) return "the end of the declaration";
  if (expected.has("never")) return "an operand";
  if (expected.has("%string")) return "a pattern";
  if (expected.has("%typeVariable") && expected.has("%capitalised")) return "a type";
  const terminals = [...expected].filter((terminal) => terminal !== "%float");
  return listAlternatives(terminals.map((terminal) => TOKEN_TYPES[terminal] ?? `\`${terminal}\``));
}

/** In a type an arrow continues what is there, and closes nothing. */
function isInfix(terminal: string, expected: ReadonlySet<string>): boolean {
  return terminal === "->" && expected.has("%typeVariable");
}

/** Recognises what other languages would have accepted. */
function habitHint({ before, found, ranOut, expected }: Impasse): string | undefined {
  const previous = before.at(-1)?.text ?? "";
  const text = found?.text ?? "";
  const afterOperand = expected.has("%operator");
  if (found?.type === "keyword" && expected.has("%name") && !expected.has("never")) {
    if (!ranOut || text === "type") return `\`${text}\` is reserved, and cannot be a name`;
  }
  if (ranOut) return undefined;
  if (before.at(-2)?.text === "let" && expected.has("=") && /^[a-z_(]/.test(text)) {
    return "a function is defined with `fun name x = …`, or locally with `let fun name x = … in`";
  }
  if (before.length === 1 && previous === "let") return "a top-level `let` binds one plain name";
  if (before.at(-2)?.text === "fun" && text === "=") {
    return "a function needs a parameter, such as `()`; a value is defined with `let`";
  }
  if (text === "in" && expected.has("%end")) {
    return "this `in` has no `let` of its own; a top-level `let` takes none";
  }
  if (text === "->" && expected.has("=")) {
    return "a named function takes `=`; an unnamed one that is an argument needs parentheses";
  }
  if (afterOperand && NEEDS_PARENTHESES.test(text)) {
    return `an argument that begins with \`${text}\` needs parentheses around it`;
  }
  if (expected.has("never") && !afterOperand && !expected.has("if")) {
    return `\`${previous}\` needs its operands: names, constants or expressions in parentheses`;
  }
  if (text === "=" && afterOperand) return "equality is written `==`";
  if (text === ";" && expected.has(",")) return "items are separated by `,`";
  if (text === ";") return "to do one thing after another, write `let _ = first in second`";
  if (previous === "(" && text === "*") return "a comment is written `// …` or `/* … */`";
  if (previous === "+" && text === "+") return "`+` joins strings, and `list_append` joins lists";
  if (previous === ".") return "an array is indexed as `a.[i]`, and a float is written `1.0`";
  if (found?.type === "typeVariable" && expected.has("%string")) {
    return 'a string is written in double quotes, as in "text"';
  }
  if (before[0]?.text === "type" && expected.has("%end")) {
    return "the fields of a constructor stand in parentheses, as in `Box(Int, Int)`";
  }
  return undefined;
}

function unclosedHint({ before, expected, lineOf }: Impasse): string | undefined {
  const closer = CLOSERS.find((text) => expected.has(text) && text in OPENERS);
  if (closer === undefined || expected.has("if")) return undefined;
  let depth = 0;
  for (const token of before.toReversed()) {
    if (token.text === closer) depth++;
    if (token.text === OPENERS[closer] && depth-- === 0) {
      if (closer === "in" && token === before[0]) return undefined;
      return `the \`${token.text}\` on line ${lineOf(token)} still needs its \`${closer}\``;
    }
  }
  return undefined;
}
