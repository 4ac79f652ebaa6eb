/** Words the error of a parse that got stuck, from the terminals that it could have taken. */
import { abbreviate, listAlternatives } from "../support/diagnostics/wording.js";
import { habitHint, type Impasse } from "./habits.js";
import type { Complaint } from "./lexical-errors.js";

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
  "%string": "a string",
  "%end": "the next declaration",
};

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
  if (expected.has("!")) return "an expression";
  const closers = CLOSERS.filter((closer) => expected.has(closer) && !isInfix(closer, expected));
  if (closers.length > 0) return listAlternatives(closers.map((closer) => `\`${closer}\``));
  if (expected.has("%stringEnd")) return "the `)` that ends `\\(`";
  if (expected.has("%end")) return "the end of the declaration";
  if (expected.has("never")) return "an operand";
  if (expected.has("%float")) return "a pattern";
  if (expected.has("%typeVariable") && expected.has("%capitalised")) return "a type";
  const terminals = [...expected].filter((terminal) => terminal !== "%float");
  return listAlternatives(terminals.map((terminal) => TOKEN_TYPES[terminal] ?? `\`${terminal}\``));
}

/** In a type an arrow continues what is there, and closes nothing. */
function isInfix(terminal: string, expected: ReadonlySet<string>): boolean {
  return terminal === "->" && expected.has("%typeVariable");
}

function unclosedHint({ before, expected, placeOf }: Impasse): string | undefined {
  const closer = CLOSERS.find((text) => expected.has(text) && text in OPENERS);
  if (closer === undefined || expected.has("!")) return undefined;
  let depth = 0;
  for (const token of before.toReversed()) {
    if (token.text === closer) depth++;
    if (token.text === OPENERS[closer] && depth-- === 0) {
      if (closer === "in" && token === before[0]) return undefined;
      return `the \`${token.text}\` on line ${placeOf(token).line} still needs its \`${closer}\``;
    }
  }
  return undefined;
}
