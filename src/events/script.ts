/** Reads event scripts. `runtime-c/world/parse.c` accepts the same ones, with the same errors. */
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import type { SourceFile } from "../support/source.js";
import { MAX_SEED, MIN_SEED } from "../support/values/random.js";
import type { Advance, EventScript, ScriptEvent } from "./events.js";
import { InputDecoder, type InputUse } from "./input.js";
import { isKey } from "./keys.js";
import { ScriptLine } from "./script-line.js";

export type { EventScript, ScriptEvent } from "./events.js";
export { formatScript } from "./format.js";

const MAX_INT = 2n ** 63n - 1n;
const MAX_PORT = 65535n;
const MAX_WARNED_LINES = 10;

const MESSAGES = {
  event: "unknown event; a line starts with `console`, `key`, `port`, `advance` or `seed`",
  key:
    "`key` takes one character, or Enter, Backspace, Tab, Escape, ArrowUp, ArrowDown, " +
    "ArrowLeft or ArrowRight",
  port: "`port` takes a number from 1 to 65535",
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

function parseEvent(line: ScriptLine, kind: string, elapsed: bigint): ScriptEvent {
  switch (kind) {
    case "console":
      return { kind, text: line.rest() };
    case "key": {
      line.trimRest();
      const text = line.rest();
      return isKey(text) ? { kind, text } : line.fail(MESSAGES.key);
    }
    case "port":
      return { kind, port: Number(line.integer(1n, MAX_PORT, MESSAGES.port)), text: line.rest() };
    case "advance":
      return parseAdvance(line, elapsed);
    default:
      return line.fail(MESSAGES.event);
  }
}

/** Throws `CompileError` at the first bad line. */
export function parseScript(source: SourceFile, warn?: (warning: Diagnostic) => void): EventScript {
  const events: ScriptEvent[] = [];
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
    const event = parseEvent(line, word, elapsed);
    if (event.kind === "advance") elapsed += event.milliseconds;
    events.push(event);
    const span = warnedLines <= MAX_WARNED_LINES ? line.trailingBlanks() : undefined;
    if (span === undefined) continue;
    const message = warnedLines++ < MAX_WARNED_LINES ? MESSAGES.blanks : MESSAGES.moreBlanks;
    warn?.({ severity: "warning", span, message });
  }
  return { seed, events };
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
