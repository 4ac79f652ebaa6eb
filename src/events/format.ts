import { CHANNELS, type ChannelRow, type Outside, type OutsideValue } from "../ir/outside.js";
import { formatFloat } from "../support/values/float.js";
import { bytesToText, pointSize } from "../support/values/bytes.js";
import { type CallResult, type EventScript, messageOf, type ScriptEvent } from "./events.js";

const ESCAPE_OF_BYTE: Readonly<Record<string, string | undefined>> = {
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};

/** Escapes what an editor could lose or change: controls, invalid bytes, a space at either end. */
function escapeText(bytes: string): string {
  let escaped = "";
  let index = 0;
  while (index < bytes.length) {
    const byte = bytes[index];
    const size = pointSize(bytes, index);
    const isOuterSpace = byte === " " && (index === 0 || index === bytes.length - 1);
    if (size === 1 && (byte < " " || byte > "~" || byte === "\\" || isOuterSpace)) {
      const digits = byte.charCodeAt(0).toString(16).padStart(2, "0");
      escaped += ESCAPE_OF_BYTE[byte] ?? `\\x${digits}`;
      index++;
    } else {
      escaped += bytes.slice(index, index + size);
      index += size;
    }
  }
  return bytesToText(escaped);
}

/** What starts a row's lines in a script. */
export function wordsOf(row: ChannelRow): string {
  return row.word ?? `send ${row.name}`;
}

function formatValue(value: OutsideValue): string {
  if (typeof value === "string") return escapeText(value);
  return typeof value === "number" ? formatFloat(value) : String(value ?? "");
}

/** One line of a script, with its newline, as text. */
export function formatEvent(event: ScriptEvent | CallResult): string {
  if (event.kind === "result") {
    const value = formatValue(event.value);
    return `call ${event.call}${value && " "}${value}\n`;
  }
  if (event.kind === "advance") {
    const through = event.through === undefined ? "" : ` through ${event.through}`;
    return `advance ${event.milliseconds}${through}\n`;
  }
  const { row, argument, value } = event;
  const parts = [wordsOf(row), row.argument ? String(argument) : "", formatValue(value)];
  return `${parts.filter((part) => part !== "").join(" ")}\n`;
}

/** Text that `parseScript` reads back as the same script. */
export function formatScript(script: EventScript): string {
  const seed = script.seed === undefined ? "" : `seed ${script.seed}\n`;
  const lines = [...script.events, ...(script.results ?? [])].map(formatEvent);
  return (script.isWhole ? "format 2\n" : "") + seed + lines.join("");
}

/** What `--record` writes. Further events may be appended to it. */
export function formatRecording(script: EventScript): string {
  return `# Rizzo events, format ${script.isWhole ? 2 : 1}\n${formatScript(script)}`;
}

/** Whether a recording of the program can have a line that format 1 lacks. */
export function needsFormat2({ calls, channels }: Outside): boolean {
  return calls.some((row) => row.feature) || channels.some((row) => !row.word && !row.isClock);
}

/** A script that was played to its end, as a recording of the program. */
export function asRecording(script: EventScript, outside: Outside): EventScript {
  if (script.isWhole || !needsFormat2(outside)) return script;
  const end = CHANNELS.console_closed;
  const hasEnd = script.events.some((event) => event.kind === "message" && event.row === end);
  const needsEnd = !hasEnd && outside.channels.includes(end);
  const events = needsEnd ? [...script.events, messageOf(end, null)] : script.events;
  return { ...script, events, isWhole: true };
}
