/** Reads event scripts. `runtime-c/world/scripts/parse.c` accepts the same ones, with the same errors. */
import { type ChannelRow, type InputUse, LIBRARY_OUTSIDE, OUTSIDE_TYPES } from "../ir/outside.js";
import type { OutsideType, OutsideValue } from "../ir/outside.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import type { SourceFile } from "../support/source.js";
import { MAX_SEED, MIN_SEED } from "../support/values/random.js";
import { readFloat } from "../support/values/float.js";
import {
  type Advance,
  type CallResult,
  type EventScript,
  type Message,
  messageOf,
  type ScriptEvent,
} from "./events.js";
import { wordsOf } from "./format.js";
import { InputDecoder } from "./input.js";
import { isKey } from "./keys.js";
import { LIMITS } from "./limits.js";
import { ScriptLine } from "./script-line.js";

export type { EventScript, ScriptEvent } from "./events.js";
export { formatScript } from "./format.js";

const MAX_INT = 2n ** 63n - 1n;

/** The C runtime has each as `RZW_SAYS_NAME`. */
export const MESSAGES = {
  event:
    "unknown event; a line starts with `console`, `key`, `port`, `send`, `advance`, `seed`, " +
    "`call` or `format`",
  key:
    "`key` takes one character, or Enter, Backspace, Tab, Escape, ArrowUp, ArrowDown, " +
    "ArrowLeft or ArrowRight",
  send: "`send` takes the name of a channel that has no word of its own",
  int: "this channel takes a whole number that fits in an Int",
  float: "this channel takes a number",
  bool: "this channel takes `true` or `false`",
  value: "unexpected text after the event",
  call: "`call` takes a name, its arguments, `->`, the result's type and the result",
  format: "this release reads scripts up to `format 2`",
  advance: "`advance` takes a whole number of milliseconds, 0 or more",
  time: "the script's time passes the largest Int here",
  through: "`through` takes the number of a channel",
  seed: "`seed` takes a whole number that fits in 64 bits",
  secondSeed: "the script already has a seed",
  extra: "unexpected text after the number",
  blanks:
    "the blanks that end this line are part of its text; remove them, or " +
    "write a space as `\\x20` and a tab as `\\t`",
  moreBlanks: "this line ends in blanks too; later ones are not reported",
};

function* linesOf({ path, text }: SourceFile): Generator<ScriptLine> {
  let number = 1;
  for (const match of text.matchAll(/([^\n]*)\n?/g)) {
    yield new ScriptLine(path, number++, match.index, match[1]);
  }
}

function expectEnd(line: ScriptLine): void {
  if (line.word() !== "") line.fail(MESSAGES.extra);
}

function parseAdvance(line: ScriptLine, elapsed: bigint): Advance {
  const milliseconds = line.integer(0n, MAX_INT, MESSAGES.advance);
  if (elapsed + milliseconds > MAX_INT) line.fail(MESSAGES.time);
  const next = line.word();
  if (next === "") return { kind: "advance", milliseconds };
  if (next !== "through") line.fail(MESSAGES.extra);
  const through = Number(line.integer(0n, MAX_INT, MESSAGES.through));
  expectEnd(line);
  return { kind: "advance", milliseconds, through };
}

function parseKey(line: ScriptLine): string {
  line.trimRest();
  const text = line.rest();
  return isKey(text) ? text : line.fail(MESSAGES.key);
}

function parseScalar(line: ScriptLine, type: Exclude<OutsideType, "string">): OutsideValue {
  switch (type) {
    case "unit":
      return null;
    case "int":
    case "handle":
      return line.integer(-MAX_INT - 1n, MAX_INT, MESSAGES.int);
    case "float":
      return readFloat(line.word()) ?? line.fail(MESSAGES.float);
    case "bool": {
      const word = line.word();
      return word === "true" || (word === "false" ? false : line.fail(MESSAGES.bool));
    }
  }
}

function parseValue(line: ScriptLine, type: OutsideType): OutsideValue {
  if (type === "string") return line.rest();
  const value = parseScalar(line, type);
  return line.word() === "" ? value : line.fail(MESSAGES.value);
}

export function badArgument(row: ChannelRow): string {
  return `\`${wordsOf(row)}\` takes a number from ${row.argument?.least} to ${row.argument?.most}`;
}

function parseMessage(line: ScriptLine, word: string, rows: readonly ChannelRow[]): Message {
  const words = word === "send" ? `send ${line.word()}` : word;
  const row =
    rows.find((each) => !each.isClock && wordsOf(each) === words) ??
    line.fail(word === "send" ? MESSAGES.send : MESSAGES.event);
  const range = row.argument;
  const argument = range && line.integer(range.least, range.most, badArgument(row));
  return messageOf(row, row.isKeys ? parseKey(line) : parseValue(line, row.value), argument);
}

function parseResult(line: ScriptLine): CallResult {
  const words: string[] = [];
  while (words.at(-1) !== "->") words.push(line.word() || line.fail(MESSAGES.call));
  const word = line.word();
  const type = OUTSIDE_TYPES.find((each) => each === word) ?? line.fail(MESSAGES.call);
  return { kind: "result", call: [...words, type].join(" "), value: parseValue(line, type) };
}

/** Throws `CompileError` at the first bad line. */
export function parseScript(
  source: SourceFile,
  warn?: (warning: Diagnostic) => void,
  rows: readonly ChannelRow[] = LIBRARY_OUTSIDE.channels,
): EventScript {
  const events: ScriptEvent[] = [];
  const results: CallResult[] = [];
  let isWhole = false;
  let seed: bigint | undefined;
  let elapsed = 0n;
  let warnedLines = 0;
  for (const line of linesOf(source)) {
    const word = line.word();
    if (word === "" || word.startsWith("#")) continue;
    if (word === "seed") {
      if (seed !== undefined) line.fail(MESSAGES.secondSeed);
      seed = BigInt.asUintN(64, line.integer(MIN_SEED, MAX_SEED, MESSAGES.seed));
      expectEnd(line);
      continue;
    }
    if (word === "format") {
      line.integer(2n, 2n, MESSAGES.format);
      expectEnd(line);
      isWhole = true;
    } else if (word === "call") {
      results.push(parseResult(line));
    } else if (word === "advance") {
      const advance = parseAdvance(line, elapsed);
      elapsed += advance.milliseconds;
      events.push(advance);
    } else {
      events.push(parseMessage(line, word, rows));
    }
    const span = warnedLines <= LIMITS.maxWarnedLines ? line.trailingBlanks() : undefined;
    if (span === undefined) continue;
    const message = warnedLines++ < LIMITS.maxWarnedLines ? MESSAGES.blanks : MESSAGES.moreBlanks;
    warn?.({ severity: "warning", span, message });
  }
  return isWhole || results.length > 0 ? { seed, events, results, isWhole } : { seed, events };
}

/** The events of these bytes piped to standard input. Throws `WorldError` for too long a line. */
export function scriptOfInput(
  bytes: string,
  { usesConsole, usesKeyboard }: InputUse = { usesConsole: true, usesKeyboard: false },
): EventScript {
  if (!usesConsole && !usesKeyboard) return { events: [] };
  const decoder = new InputDecoder({ lines: usesConsole, keys: usesKeyboard });
  decoder.push(bytes);
  decoder.end();
  const events: ScriptEvent[] = [];
  for (let event = decoder.next(); event !== undefined; event = decoder.next()) events.push(event);
  return { events };
}
