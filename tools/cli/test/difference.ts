/** Compares what a program printed with the file that holds what it should print. */
import { structuredPatch } from "diff";
import { CompileError } from "../../../src/support/diagnostics/diagnostic.js";
import { decodeSource } from "../../../src/support/source.js";
import { bytesToText } from "../../../src/support/values/bytes.js";

const CONTEXT_LINES = 2;
const MAX_SHOWN_LINES = 60;
const MAX_SHOWN_CHARACTERS = 400;
/** The search for the shortest difference is quadratic in this. */
const MAX_EDITS = 1000;

/** As it was before an editor gave it a byte-order mark, another encoding or other line ends. */
function cleanText(saved: Buffer): string | undefined {
  try {
    return decodeSource("", saved).text;
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/** Nothing may drive the terminal, and no difference may be invisible. */
export function visible(line: string): string {
  const shown =
    line.length > MAX_SHOWN_CHARACTERS ? `${line.slice(0, MAX_SHOWN_CHARACTERS)}…` : line;
  return shown.replace(/[\p{Cc}\p{Cf}\p{Cs}]|(?<=.) $/gu, (character) => {
    const code = character.codePointAt(0)!;
    const named = { "\t": "\\t", "\r": "\\r" }[character];
    const isByte = code < 0x80 || (code >= 0xdc80 && code <= 0xdcff);
    const digits = (isByte ? code & 0xff : code).toString(16).padStart(2, "0");
    return named ?? (isByte ? `\\x${digits}` : `\\u{${digits}}`);
  });
}

export function shortened(lines: readonly string[]): string[] {
  const more = lines.length - MAX_SHOWN_LINES;
  return [...lines.slice(0, MAX_SHOWN_LINES), ...(more > 0 ? [`… and ${more} more lines`] : [])];
}

function firstUnequalLine(expected: string, printed: string): string[] {
  const [wanted, found] = [expected, printed].map((text) => text.split("\n"));
  const index = wanted.findIndex((line, at) => line !== found[at]);
  const at = index < 0 ? wanted.length - 1 : index;
  const sides = [`-${wanted[at]}`, `+${found.at(at) ?? ""}`];
  return [`@@ line ${at + 1}, the first of many that differ`, ...sides.map(visible)];
}

function changedLines(expected: string, printed: string): string[] {
  const options = { context: CONTEXT_LINES, maxEditLength: MAX_EDITS };
  const patch = structuredPatch("", "", expected, printed, "", "", options);
  if (patch === undefined) return firstUnequalLine(expected, printed);
  return patch.hunks.flatMap(({ oldStart, lines }) => [
    `@@ line ${oldStart}`,
    ...lines.map(visible),
  ]);
}

/** No lines if they agree. `printed` has one character for each byte. */
export function differenceOf(saved: Buffer, printed: string): string[] {
  const exact = saved.toString("latin1");
  if (exact === printed) return [];
  const text = bytesToText(printed);
  const clean = cleanText(saved);
  const readings = [bytesToText(exact), ...(clean === undefined ? [] : [clean])].map((each) =>
    text.endsWith("\n") && /[^\n]$/.test(each) ? `${each}\n` : each,
  );
  if (readings.includes(text)) return [];
  // A program that prints carriage returns is held to those of the file.
  return shortened(changedLines(readings.at(text.includes("\r") ? 0 : -1)!, text));
}
