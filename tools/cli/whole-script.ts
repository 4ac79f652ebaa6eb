/** All of a run's events, known before it starts: from `--events`, or else from standard input. */
import { buffer } from "node:stream/consumers";
import { inputUseOf } from "../../src/ir/outside.js";
import type { EventScript, ScriptEvent } from "../../src/events/events.js";
import { asRecording, formatRecording } from "../../src/events/format.js";
import { scriptOfInput } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import type { EventArguments, ProgramArguments } from "./options.js";
import { writeOutput } from "../host/outputs.js";
import { printNote } from "../host/report.js";
import { readScript } from "./script.js";
import { chooseSeed } from "../host/seed.js";

/** The events that a live run would make of the same input. */
async function readInput(program: Program): Promise<readonly ScriptEvent[]> {
  const use = inputUseOf(program);
  if (!use.usesConsole && !use.usesKeyboard) return [];
  if (process.stdin.isTTY) printNote("type the program's input, and end it with Ctrl-D");
  const bytes = (await buffer(process.stdin)).toString("latin1");
  return scriptOfInput(bytes, use).events;
}

/** The script always has a seed, so every run of it draws the same numbers. */
export async function wholeScriptOf(
  args: EventArguments & ProgramArguments,
  program: Program,
): Promise<EventScript> {
  const stored = args.events === undefined ? undefined : readScript(args.events, program);
  const events = stored?.events ?? (await readInput(program));
  return { ...stored, seed: chooseSeed(args.seed, stored), events, arguments: args.arguments };
}

/** For `--record`, once the script has the results of the program's calls. */
export function recordScript(args: EventArguments, program: Program, script: EventScript): void {
  if (args.record === undefined) return;
  writeOutput(args.record, formatRecording(asRecording(script, program.outside)));
}
