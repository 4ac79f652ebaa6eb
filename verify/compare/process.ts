/** Holds what a process showed to the simulator's run. */
import { formatRuntimeError } from "../../src/trace/runtime-error.js";
import { bytesToText, textToBytes } from "../../src/support/values/bytes.js";
import type { Behaviour, Mismatch, Runner } from "./difference.js";
import type { NativeEnd } from "./native-run.js";
import { compareText } from "./text.js";

/** The trace can be right while the process is not: a sanitizer reports on standard error. */
export function compareProcess(
  runner: Runner,
  end: NativeEnd,
  run: Behaviour,
): Mismatch | undefined {
  const errorLine = run.error ? `${formatRuntimeError(run.error)}\n` : "";
  const errorBytes = (run.errorOutput ?? "") + textToBytes(errorLine);
  const stderr = Buffer.from(errorBytes, "latin1").toString("utf8");
  const hasExited = typeof end.status === "number";
  if (end.stderr !== stderr && (hasExited || end.stderr !== "")) {
    return { subject: "standard error", values: { [runner]: end.stderr, simulator: stderr } };
  }
  if (end.status !== run.status) {
    const values = { [runner]: String(end.status), simulator: String(run.status) };
    return { subject: "the exit status of the process", values };
  }
  const [ours, theirs] = [end.stdout, run.output].map(bytesToText);
  return compareText("standard output", [runner, ours], ["simulator", theirs]);
}

/** Each back end runs out of stack or memory at its own moment, so one may have printed more. */
export function outputsFit({ stdout }: NativeEnd, { output }: Behaviour): boolean {
  return stdout.startsWith(output) || output.startsWith(stdout);
}
