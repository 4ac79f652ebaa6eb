/** All of a run's events, known before it starts: from `--events`, or else from standard input. */
import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { scriptOfInput, type EventScript } from "../events/script.js";
import type { Program } from "../ir/ir.js";
import type { EventArguments } from "./options.js";
import { printNote } from "./report.js";
import { readScript } from "./script.js";

async function readInput(program: Program): Promise<string> {
  if (!program.usesConsole && !program.usesKeyboard) return "";
  if (process.stdin.isTTY) printNote("type the program's input, and end it with Ctrl-D");
  return (await buffer(process.stdin)).toString("latin1");
}

/** The script always has a seed, so that every run of it draws the same numbers. */
export async function wholeScriptOf(args: EventArguments, program: Program): Promise<EventScript> {
  const script =
    args.events === undefined
      ? scriptOfInput(await readInput(program), program.usesKeyboard)
      : readScript(args.events);
  return { ...script, seed: args.seed ?? script.seed ?? randomBytes(8).readBigUInt64LE() };
}
