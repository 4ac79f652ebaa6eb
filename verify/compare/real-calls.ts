/** Makes each call of the outside once, in a native run, for all the runs that are compared. */
import { asRecording } from "../../src/events/format.js";
import { reachesOutside } from "../../src/events/results.js";
import { type EventScript, parseScript } from "../../src/events/script.js";
import { scriptedRows } from "../../src/ir/outside.js";
import { formatRuntimeError } from "../../src/trace/runtime-error.js";
import type { Behaviour, Mismatch } from "./difference.js";
import { type NativeEnd, type NativeInputs, runRecording } from "./native-run.js";

export interface RealCalls {
  /** It reaches nothing outside. */
  readonly script: EventScript;
  /** Of the run that made the calls, if one was needed. */
  readonly end?: NativeEnd;
}

export async function makeCalls(inputs: NativeInputs): Promise<RealCalls> {
  const { program, script } = inputs;
  if (!reachesOutside(program, script)) return { script };
  const { recording: text, ...end } = await runRecording(inputs);
  const rows = scriptedRows(program.outside);
  const { results = [] } = parseScript({ path: "recording", text }, undefined, rows);
  return { script: asRecording({ ...script, results }, program.outside), end };
}

/** Only the endings are compared, since C code and children may write to the streams too. */
export function compareWithReplay({ end }: RealCalls, replay: Behaviour): Mismatch | undefined {
  if (end === undefined) return undefined;
  const error = replay.error ? formatRuntimeError(replay.error) : "";
  if (end.status === replay.status && end.stderr.includes(error)) return undefined;
  return {
    subject: "how the run that made the real calls ended",
    values: {
      native: `status ${end.status}\n${end.stderr}`,
      simulator: `status ${replay.status}\n${error}`,
    },
  };
}
