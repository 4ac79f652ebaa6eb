/** The results of calls, as a recording keeps them. `runtime-c/world/scripts/calls.c` is its twin. */
import { type CallRow, featuresOf, type Outside, type OutsideValue } from "../ir/outside.js";
import { textToBytes } from "../support/values/bytes.js";
import { formatFloat } from "../support/values/float.js";
import type { CallResult, EventScript } from "./events.js";
import { LIMITS } from "./limits.js";
import { WorldError } from "./world.js";
import { checksumOf } from "../support/values/checksum.js";

function escapeByte(byte: string): string {
  return `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

/** One word of ASCII. A long string is its start, its size and a checksum. */
function spellArgument(value: OutsideValue): string {
  if (value === null) return "()";
  if (typeof value === "number") return formatFloat(value);
  if (typeof value !== "string") return String(value);
  const shown = value.slice(0, LIMITS.shownArgumentBytes);
  const quoted = `"${shown.replace(/[^!-~]|["\\]/g, escapeByte)}"`;
  return shown === value ? quoted : `${quoted}...${value.length}:${checksumOf(value)}`;
}

/** What a replay compares, as in `environment "HOME" -> string`. */
export function spellCall(row: CallRow, args: readonly OutsideValue[]): string {
  return [row.name, ...args.map(spellArgument), "->", row.result].join(" ");
}

/** The result of the call that has this many before it. */
export function replayCall(
  results: readonly CallResult[],
  index: number,
  row: CallRow,
  args: readonly OutsideValue[],
): OutsideValue {
  const call = spellCall(row, args);
  const recorded = results.at(index);
  if (recorded?.call === call) return recorded.value;
  const instead = recorded === undefined ? "no more calls" : `\`${recorded.call}\``;
  throw new WorldError(`the program calls \`${call}\`, but the recording has ${instead}`);
}

/** Whether a run of the program on the script can reach a feature's handler or driver. */
export function reachesOutside({ outside }: { outside: Outside }, script: EventScript): boolean {
  return script.results === undefined && featuresOf(outside).length > 0;
}

/** For a run with no system around it: it has no variables, and `now` gives `time`. */
export function sealedCall(
  row: CallRow,
  [index]: readonly OutsideValue[],
  time: bigint,
  words: readonly string[] = [],
): OutsideValue {
  switch (row.feature === "surroundings" && row.name) {
    case "argument_count":
      return BigInt(words.length);
    case "argument":
      return textToBytes(words[Number(index)] ?? "");
    case "environment":
      return "";
    case "now":
      return time;
    default:
      throw new WorldError(`this run cannot call \`${row.name}\`, except from a recording`);
  }
}
