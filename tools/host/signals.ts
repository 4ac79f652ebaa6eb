/** What it takes for Node to meet signals as other programs of its system do. */
import { spawnSync } from "node:child_process";
import { closeSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";

const [STDIN, STDOUT, STDERR] = [0, 1, 2];

const SIGNAL_STATUS_BASE = 128;

/**
 * Windows has no signals between processes. Its console tells each of them of Ctrl-C, and to send
 * any signal there is to end the process at once.
 */
export const HAS_JOB_CONTROL = process.platform !== "win32";

/** The streams that `nohup` never leaves on a terminal. */
const DETACHED_BY_NOHUP = process.platform === "linux" ? [STDIN, STDOUT, STDERR] : [STDOUT, STDERR];

/** Node forgets at its start that a signal was ignored, so `nohup` is known by its streams. */
export const IGNORES_HANG_UP = HAS_JOB_CONTROL && !DETACHED_BY_NOHUP.some(isatty);

/** The signals that ask a run to end. */
export const ENDING_SIGNALS: readonly NodeJS.Signals[] = [
  "SIGINT",
  "SIGTERM",
  "SIGQUIT",
  "SIGBREAK",
  ...(IGNORES_HANG_UP ? [] : (["SIGHUP"] as const)),
];

export function prepareForHangUp(): void {
  if (IGNORES_HANG_UP) process.on("SIGHUP", () => undefined);
  const terminals = [STDIN, STDOUT, STDERR].filter(isatty);
  // At exit Node resets each terminal that is still open, and aborts if that one has hung up.
  process.on("exit", () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

/**
 * Node makes the pipes that it uses non-blocking, for all who share them, and undoes that only at
 * a normal exit. It has no call to do so sooner, but does it for a child that inherits them.
 */
function makeStandardStreamsBlock(): void {
  spawnSync("/bin/sh", ["-c", ":"], { stdio: "inherit" });
}

/** What a shell reports of a process that the signal ended. */
export function statusOf(signal: NodeJS.Signals): number {
  return SIGNAL_STATUS_BASE + constants.signals[signal];
}

/** Ends the process by a signal that no longer has a listener. */
export function dieOf(signal: NodeJS.Signals): void {
  if (!HAS_JOB_CONTROL) process.exit(statusOf(signal));
  makeStandardStreamsBlock();
  process.kill(process.pid, signal);
}

/** Stops a process, or with 0 our process group, as if our listener of SIGTSTP were not there. */
export function stopDespite(listener: () => void, target: number): void {
  process.off("SIGTSTP", listener);
  process.kill(target, "SIGTSTP");
  process.on("SIGTSTP", listener);
}
