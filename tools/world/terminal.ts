import { fstatSync, readFileSync, statSync } from "node:fs";
import { HAS_JOB_CONTROL, stopDespite } from "../host/signals.js";
import type { Output } from "./output.js";
import { yieldToNode } from "./time.js";

const STDIN = 0;
const OWN_PROCESS_GROUP = 0;

const SIGNAL_OF_KEY = new Map<number, NodeJS.Signals>([
  [0x03, "SIGINT"],
  [0x1a, "SIGTSTP"],
  [0x1c, "SIGQUIT"],
]);

/** Whether standard input is the terminal of our job. Without `/proc` we take it to be. */
function isControllingTerminal(): boolean {
  try {
    const status = readFileSync("/proc/self/stat", "latin1");
    const [, , , , controlling] = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return [Number(controlling), statSync("/dev/tty").rdev].includes(fstatSync(STDIN).rdev);
  } catch {
    return true;
  }
}

/**
 * Makes the terminal on standard input hand over each key as it is typed. Node's raw mode also
 * turns off the keys that send signals, so those are sent from here, to the whole job.
 */
export class Terminal {
  private readonly output: Output;
  private readonly job = isControllingTerminal() ? OWN_PROCESS_GROUP : process.pid;
  private isTaken = true;
  private isResuming = false;

  constructor(output: Output) {
    this.output = output;
    process.stdin.setRawMode(true);
    process.on("SIGTSTP", this.onStop).on("SIGCONT", this.onContinue);
  }

  /** Returns the other keys. */
  takeSignalKeys(typed: Buffer): Buffer {
    for (const [key, signal] of SIGNAL_OF_KEY) {
      if (typed.includes(key)) this.signalJob(signal);
    }
    return Buffer.from(typed.filter((byte) => !SIGNAL_OF_KEY.has(byte)));
  }

  restore(): void {
    if (this.isTaken) process.stdin.setRawMode(false);
    this.isTaken = false;
    process.off("SIGTSTP", this.onStop).off("SIGCONT", this.onContinue);
  }

  private signalJob(signal: NodeJS.Signals): void {
    if (signal === "SIGTSTP") {
      if (HAS_JOB_CONTROL && this.isTaken) this.suspend(this.job);
      return;
    }
    // The shell takes the terminal as soon as the job's first process ends, which may not be ours.
    this.restore();
    process.emit(signal, signal);
    if (HAS_JOB_CONTROL) process.kill(this.job, signal);
  }

  /** The shell gets its terminal back until the program is continued. */
  private suspend(target: number): void {
    this.output.lendCursor(true);
    process.stdin.setRawMode(false);
    stopDespite(this.onStop, target);
    void this.resume();
  }

  private readonly onStop = (): void => this.suspend(process.pid);
  private readonly onContinue = (): void => void this.resume();

  /** After any stop the shell has set its own modes. In the background this stops us until `fg`. */
  private async resume(): Promise<void> {
    if (this.isResuming) return;
    this.isResuming = true;
    // A stopped job that is killed is continued too. A whole turn lets that signal come first.
    await yieldToNode();
    await yieldToNode();
    this.isResuming = false;
    if (!this.isTaken) return;
    // Node skips a change to the mode that it believes is set.
    process.stdin.setRawMode(false).setRawMode(true);
    this.output.lendCursor(false);
  }
}
