/** Hints for common slips, and for what other languages would have accepted. */
import type { Token } from "../../grammar/lexer.js";
import type { Place } from "../support/diagnostics/diagnostic.js";

export interface Impasse {
  /** The tokens of the declaration that were read. */
  readonly before: readonly Token[];
  /** Undefined at the end of the file. */
  readonly found: Token | undefined;
  /** The token after `found`, if the declaration has one. */
  readonly next: Token | undefined;
  /** Whether the declaration ran out, so that `found` begins the next. */
  readonly ranOut: boolean;
  readonly expected: ReadonlySet<string>;
  readonly placeOf: (token: Token) => Place;
}

export const COMMENT_HINT = "a comment is written `// …` or `/* … */`";
export const SEQUENCE_HINT = "to do one thing after another, write `first; second`";

const TAKES_OPERANDS =
  /^(wait|tail|watch|delay|sync|laterapp|ostar|genarray|genblocks|modarray|fold)$/;
const NEEDS_PARENTHESES = /^(fun|if|match|let|wait|tail|watch|delay|sync|laterapp|ostar|!)$/;

/** By the token before the impasse and the one at it. */
const TOKEN_PAIRS: ReadonlyMap<string, string> = new Map([
  ["+ +", "`+` joins strings, and `list_append` joins lists"],
  ["< >", "inequality is written `!=`"],
  ["/ =", "inequality is written `!=`"],
  ["!= =", "inequality is written `!=`"],
  ["> >", "the forward pipe is `>>`, without a space, as in `x >> f`"],
  ["< |", "to pass a value to a function, write `f x` or `x >> f`"],
  ["and !", "the logical and is `&&`"],
  ["or !", "the logical or is `||`"],
  ["== =", "equality is written `==`"],
  [", ]", "no comma follows the last item"],
  [", }", "no comma follows the last field"],
  ["{ }", "a record has at least one field; the value that holds nothing is `()`"],
  [", )", "no comma follows the last item"],
]);

export function habitHint(impasse: Impasse): string | undefined {
  const { before, found, ranOut, expected } = impasse;
  if (before.at(-1)?.text === ";" && (ranOut || /^([)\]}|]|in|else)$/.test(found?.text ?? ""))) {
    return "`;` stands between two expressions, and none follows the last";
  }
  if (found === undefined) return undefined;
  if (
    found.type === "keyword" &&
    before.at(-1)?.text === "." &&
    before.at(-2)?.type === "capitalised"
  ) {
    return `\`${found.text}\` is reserved, so no module has it; the library's names are written like \`list_tail\``;
  }
  const wantsName = expected.has("%name") && !expected.has("never");
  if (found.type === "keyword" && wantsName && (!ranOut || before.at(-1)?.text === "let")) {
    return `\`${found.text}\` is reserved, and cannot be a name`;
  }
  if (ranOut) return undefined;
  return (
    fatArrowHint(impasse, found) ??
    TOKEN_PAIRS.get(`${before.at(-1)?.text ?? ""} ${found.text}`) ??
    sectionHint(impasse) ??
    importHint(impasse, found) ??
    recordHint(impasse, found) ??
    foreignWordHint(impasse, found) ??
    sequenceHint(impasse, found) ??
    declarationHint(impasse, found) ??
    expressionHint(impasse, found)
  );
}

/** After `(+`, only `)` fits. */
function sectionHint({ before, expected }: Impasse): string | undefined {
  const operator = before.at(-1)?.text;
  if (before.at(-2)?.text !== "(" || expected.size > 1 || !expected.has(")")) return undefined;
  if (operator === "*") return COMMENT_HINT;
  return `\`(${operator})\` takes both operands; to fix the right one, write \`(fun x -> x ${operator} …)\``;
}

function importHint({ before, next }: Impasse, found: Token): string | undefined {
  if (found.text === "import" && next?.type === "string") return "imports stand first in a file";
  if (before.at(0)?.text !== "import") return undefined;
  return 'an import is written `import "folder/file" as Name exposing (value, Type)`, and may leave out `as` and `exposing`';
}

/** For a slip directly inside a record's braces. */
function recordHint({ before }: Impasse, found: Token): string | undefined {
  const open: number[] = [];
  before.forEach(({ text }, index) => {
    if (/^[([{]$/.test(text)) open.push(index);
    else if (/^[)\]}]$/.test(text)) open.pop();
  });
  const brace = open.at(-1);
  if (brace === undefined || before[brace].text !== "{") return undefined;
  const isField = before.at(brace + 2)?.text === "=";
  if (before[brace - 1].text === "with" && !isField) return undefined;
  if (found.text === ";" || (found.text === "=" && before.at(-2)?.text === ";")) {
    return "fields are separated by `,`";
  }
  if (found.text === "|") return "a record is updated as in `{ p with x = 1 }`";
  if (!/^[:=]$/.test(found.text) || !/^[{,]$/.test(before.at(-2)?.text ?? "")) return undefined;
  return "a field is declared as `x : Int`, and given its value as `x = 1`";
}

/** `=>` is two tokens, and either may be the one that does not fit. */
function fatArrowHint({ before, next, expected }: Impasse, found: Token): string | undefined {
  const isArrow = (first?: Token, second?: Token): boolean =>
    first?.text === "=" && second?.text === ">" && first.end === second.start;
  if (isArrow(before.at(-1), found)) {
    return "a definition takes `=`, and an unnamed function is written `(fun x -> …)`";
  }
  if (!isArrow(found, next)) return undefined;
  if (expected.has("->")) return "the arrow is written `->`, not `=>`";
  return "there is no `=>`: a function is written `fun x -> …`, and “at least” is `>=`";
}

/** Other languages' keywords are names here, so the parse gets stuck some way after them. */
function foreignWordHint({ before, expected, placeOf }: Impasse, found: Token): string | undefined {
  if (before.at(-2)?.text === "let" && before.at(-1)?.text === "rec") {
    return "there is no `rec`: `fun name x = …` and `let fun name x = … in` may call themselves";
  }
  if (!expected.has("%operator")) return undefined;
  const { line } = placeOf(found);
  const words = before.filter((token) => placeOf(token).line === line).map(({ text }) => text);
  if (found.text === "then" && words.some((word) => /^(elif|elsif|elseif)$/.test(word))) {
    return "a further condition is written `else if`";
  }
  if (found.text === "=" && words[0] === "and") {
    return "there is no `and`: each definition begins with its own `fun` or `let`";
  }
  return undefined;
}

/** For an expression that begins a line, directly under one that is finished. */
function sequenceHint({ before, expected, placeOf }: Impasse, found: Token): string | undefined {
  const previous = before.at(-1);
  if (previous === undefined) return undefined;
  if (found.text === "in" && expected.has("%end") && before[0].text === "let") {
    if (placeOf(before[0]).column === 1) return undefined;
    return `a top-level \`let\` takes no \`in\`, and this one follows a finished expression; ${SEQUENCE_HINT}`;
  }
  if (!expected.has("%operator") || !/^(if|match)$/.test(found.text)) return undefined;
  const { line } = placeOf(previous);
  const above = before.find((token) => placeOf(token).line === line) ?? previous;
  const place = placeOf(found);
  if (place.line === line || place.column > placeOf(above).column) return undefined;
  return above.text === "let" && expected.has("in")
    ? `the \`let\` on line ${line} still needs its \`in\``
    : SEQUENCE_HINT;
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
  if (text === "=" && expected.has("->") && !expected.has("%typeVariable")) {
    return "an arm or an unnamed function takes `->`; a local function is `let fun name x = … in`";
  }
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

function expressionHint({ before, expected }: Impasse, found: Token): string | undefined {
  const { text, type } = found;
  const previous = before.at(-1)?.text ?? "";
  const afterOperand = expected.has("%operator");
  const afterArmPattern = expected.has("->") && expected.has("::");
  if (afterOperand && NEEDS_PARENTHESES.test(text)) {
    return `an argument that begins with \`${text}\` needs parentheses around it`;
  }
  if (expected.has("!") && !expected.has("if")) {
    return "a part is written `lower <= index < upper -> value`, with bounds such as `[0, 0]`";
  }
  if (expected.has("never") && !afterOperand && TAKES_OPERANDS.test(previous)) {
    return `\`${previous}\` needs its operands: names, constants or expressions in parentheses`;
  }
  if (text === "->" && afterOperand && expected.has("|")) {
    return "a `|` goes before each further arm";
  }
  if (afterArmPattern && [...before.slice(-3), found].some(isForeignGuard)) {
    return "a guard is written `| pattern if test -> …`";
  }
  if (type === "stringStart" && expected.has("%string")) {
    return "a pattern cannot hold `\\(…)`; bind a name, and compare it in a guard";
  }
  if (afterArmPattern && text === ",") return "a tuple needs parentheses around it";
  if (text === "=" && afterOperand) return "equality is written `==`";
  if (text === ";" && expected.has(",")) return "items are separated by `,`";
  if (previous === ".") {
    return "a field is read as `p.x`, an array is indexed as `a.[i]`, and a float is written `1.0`";
  }
  if (type === "typeVariable" && expected.has("%string")) {
    return 'a string is written in double quotes, as in "text"';
  }
  return undefined;
}

function isForeignGuard({ text }: Token): boolean {
  return text === "when" || text === "where";
}

/** Whether the tokens are a top-level `fun` up to some of its parameters. */
export function isInFunctionHead(before: readonly Token[]): boolean {
  return before[0]?.text === "fun" && before.every(({ text }) => text !== "=" && text !== ":");
}
