/** Hints for common slips, and for what other languages would have accepted. */
import type { Token } from "../../grammar/lexer.js";
import type { Impasse } from "./syntax-errors.js";

const NEEDS_PARENTHESES = /^(fun|if|match|let|wait|tail|watch|delay|sync|laterapp|ostar|!)$/;

/** By the token before the impasse and the one at it. */
const TOKEN_PAIRS: ReadonlyMap<string, string> = new Map([
  ["( *", "a comment is written `// …` or `/* … */`"],
  ["+ +", "`+` joins strings, and `list_append` joins lists"],
  ["< >", "inequality is written `!=`"],
  ["== =", "equality is written `==`"],
  [", ]", "no comma follows the last item"],
  [", )", "no comma follows the last item"],
]);

export function habitHint(impasse: Impasse): string | undefined {
  const { before, found, ranOut, expected } = impasse;
  if (found === undefined) return undefined;
  const wantsName = expected.has("%name") && !expected.has("never");
  if (found.type === "keyword" && wantsName && (!ranOut || before.at(-1)?.text === "let")) {
    return `\`${found.text}\` is reserved, and cannot be a name`;
  }
  if (ranOut) return undefined;
  return (
    TOKEN_PAIRS.get(`${before.at(-1)?.text ?? ""} ${found.text}`) ??
    declarationHint(impasse, found) ??
    expressionHint(impasse, found)
  );
}

function declarationHint({ before, expected }: Impasse, { text, type }: Token): string | undefined {
  const keyword = before.at(-2)?.text;
  const previous = before.at(-1)?.text;
  if (previous === undefined) return "a function begins with `fun`, and a value with `let`";
  if (keyword === "let" && expected.has("=") && /^[a-z_(]/.test(text)) {
    return "a function is defined with `fun name x = …`, or locally with `let fun name x = … in`";
  }
  if (type === "capitalised" && expected.has("%name")) return "a name begins with a small letter";
  if (type === "name" && expected.has("%capitalised")) {
    return "types and constructors begin with a capital";
  }
  if (before.length === 1 && previous === "let") return "a top-level `let` binds one plain name";
  if (keyword === "fun" && text === "=") {
    return "a function needs a parameter, such as `()`; a value is defined with `let`";
  }
  if (text === "in" && expected.has("%end")) {
    return "this `in` has no `let` of its own; a top-level `let` takes none";
  }
  if (text === "->" && isInFunctionHead(before)) {
    return "a named function takes `=`; an unnamed one that is an argument needs parentheses";
  }
  if (before[0].text === "type" && expected.has("%end")) {
    return "the fields of a constructor stand in parentheses, as in `Box(Int, Int)`";
  }
  return undefined;
}

function expressionHint({ before, expected }: Impasse, { text, type }: Token): string | undefined {
  const previous = before.at(-1)?.text ?? "";
  const afterOperand = expected.has("%operator");
  const afterArmPattern = expected.has("->") && expected.has("::");
  if (afterOperand && NEEDS_PARENTHESES.test(text)) {
    return `an argument that begins with \`${text}\` needs parentheses around it`;
  }
  if (expected.has("never") && !afterOperand && !expected.has("if")) {
    return `\`${previous}\` needs its operands: names, constants or expressions in parentheses`;
  }
  if (text === "->" && afterOperand && expected.has("|")) {
    return "a `|` goes before each further arm";
  }
  if (afterArmPattern && (text === "when" || text === "if")) {
    return "an arm has no guard; put an `if` in its body";
  }
  if (afterArmPattern && text === ",") return "a tuple needs parentheses around it";
  if (afterArmPattern && text === "|") return "an arm has one pattern; write an arm for each";
  if (text === "=" && afterOperand) return "equality is written `==`";
  if (text === ";" && expected.has(",")) return "items are separated by `,`";
  if (text === ";") return "to do one thing after another, write `let _ = first in second`";
  if (previous === ".") return "an array is indexed as `a.[i]`, and a float is written `1.0`";
  if (type === "typeVariable" && expected.has("%string")) {
    return 'a string is written in double quotes, as in "text"';
  }
  return undefined;
}

/** Whether the tokens are a top-level `fun` up to some of its parameters. */
export function isInFunctionHead(before: readonly Token[]): boolean {
  return before[0]?.text === "fun" && before.every(({ text }) => text !== "=" && text !== ":");
}
