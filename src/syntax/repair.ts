/**
 * Guesses a tree for each declaration that did not parse, so that an editor can work inside one
 * that is being typed. Where a token does not fit, the open constructs are finished one by one
 * until it does; if it never does, it is dropped. A token that is made up has no width.
 */
import { DECLARATION_WORDS, type Token } from "../../grammar/lexer.js";
import { attributeBefore } from "./attributes.js";
import { docsByToken } from "./docs.js";
import { type Column, expectedAt, fitsAt, StepParser } from "./earley.js";
import { createLocator, type Locator } from "../support/locator.js";
import { declarationTokens, type Located, located, type ParsedFile } from "./parse.js";
import type { SourceFile } from "../support/source.js";

/** Beyond these, what is left of a declaration says too little to be worth the time. */
const MAX_TOKENS = 20_000;
const MAX_GUESSES = 1_000;

/** The terminals that lead to the end of a declaration. The first that fits is taken. */
const FINISHERS = [
  ...[")", "]", "}", "%stringEnd", "then", "else", "with", "in", "=", "<=", "<", "->", "fold"],
  ...["%name", "%capitalised", "%integer", "%typeVariable", "[", "{", "let", ":", "%string"],
];

const PLACEHOLDERS: Readonly<Record<string, string>> = {
  name: "_",
  capitalised: "?",
  integer: "0",
  comparison: "==",
  string: '""',
  stringEnd: ')"',
  typeVariable: "'_",
};

/** `a == _ (b` puts one expression after another, and demands nothing of either's type. */
const JOINT = ["%comparison", "%name", "("];

/** The file with a tree for all that looks like a declaration. Its diagnostics are unchanged. */
export function repairFile({ path, text }: SourceFile, file: ParsedFile): ParsedFile {
  if (file.diagnostics.length === 0) return file;
  const locator = createLocator(path, text);
  const docs = docsByToken(file);
  const repaired = unparsedRuns(file.tokens, file.declarations, locator).flatMap((run) => {
    const parser = new StepParser();
    const tree = readLeniently(declarationTokens(run), parser) && parser.declaration();
    return tree === undefined || tree.kind === "import" ? [] : [located(tree, run, docs, locator)];
  });
  const declarations = [...file.declarations, ...repaired];
  declarations.sort((one, other) => one.extent.start - other.extent.start);
  return { ...file, declarations, damagedNames: [] };
}

/** The terminals that may follow the beginning of a declaration, even one with errors. */
export function expectedAfter(tokens: readonly Token[]): ReadonlySet<string> {
  const column = readLeniently(tokens, new StepParser());
  return column === undefined ? new Set() : expectedAt(column);
}

/** The tokens outside the parsed declarations, from each keyword to the next at its margin. */
function unparsedRuns(
  tokens: readonly Token[],
  parsed: readonly Located[],
  locator: Locator,
): Token[][] {
  const runs: Token[][] = [];
  let run: Token[] | undefined;
  let next = 0;
  const columnOf = ({ start }: Token): number => locator(start, start).column;
  for (const token of tokens) {
    while (next < parsed.length && parsed[next].extent.end <= token.start) next++;
    if (next < parsed.length && parsed[next].extent.start <= token.start) {
      run = undefined;
      continue;
    }
    const begins =
      DECLARATION_WORDS.includes(token.text) &&
      (run === undefined || attributeBefore(run, run.length) === undefined) &&
      (run === undefined || columnOf(token) <= columnOf(run[0]));
    if (begins) runs.push((run = []));
    run?.push(token);
  }
  return runs;
}

function readLeniently(tokens: readonly Token[], parser: StepParser): Column | undefined {
  if (tokens.length > MAX_TOKENS) return undefined;
  let column = parser.start;
  let place = 0;
  let guesses = 0;

  /** The state in which the token fits, after tokens that are made up. */
  function makeRoom(token: Token): Column | undefined {
    let trial = column;
    while (!fitsAt(trial, token)) {
      const terminals = nextGuess(expectedAt(trial), token);
      if (terminals.length === 0 || ++guesses > MAX_GUESSES) return undefined;
      for (const terminal of terminals) trial = parser.step(trial, madeUp(terminal, place));
    }
    return trial;
  }

  for (const [index, token] of tokens.entries()) {
    const room = makeRoom(token);
    if (guesses > MAX_GUESSES) return undefined;
    if (room === undefined) continue;
    const next = tokens.at(index + 1);
    column = parser.step(room, token, next);
    if (next !== undefined && !fitsAt(column, next)) column = parser.step(room, token);
    place = token.end;
  }
  return column;
}

/** None once the declaration is whole and the token still has no place. */
function nextGuess(expected: ReadonlySet<string>, token: Token): readonly string[] {
  const lacksOperand = expected.has("!");
  if (lacksOperand) return ["%name"];
  if (expected.has("%end")) {
    const beginsExpression = token.type === "keyword" && /^(let|fun|match|if)$/.test(token.text);
    return beginsExpression && expected.has("%comparison") ? JOINT : [];
  }
  const finisher = FINISHERS.find((terminal) => expected.has(terminal));
  return finisher === undefined ? [] : [finisher];
}

function madeUp(terminal: string, place: number): Token {
  const type = terminal.startsWith("%") ? terminal.slice(1) : "keyword";
  return { type, text: PLACEHOLDERS[type] ?? terminal, start: place, end: place };
}
