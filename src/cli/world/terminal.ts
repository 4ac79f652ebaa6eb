import type { Output } from "./output.js";

const CTRL_C = 0x03;
const CTRL_Z = 0x1a;
const CTRL_BACKSLASH = 0x1c;
const OWN_PROCESS_GROUP = 0;

/**
 * Makes the terminal on standard input hand over each key as it is typed. Node's raw mode also
 * turns off the keys that send signals, so those are acted on here.
 */
export class Terminal {
  private readonly output: Output;
  private isTaken = true;

  constructor(output: Output) {
    this.output = output;
    process.stdin.setRawMode(true);
  }

  /** Returns the other keys. */
  takeSignalKeys(typed: Buffer): Buffer {
    if (typed.includes(CTRL_C)) process.emit("SIGINT", "SIGINT");
    if (typed.includes(CTRL_BACKSLASH)) process.emit("SIGQUIT", "SIGQUIT");
    if (typed.includes(CTRL_Z)) this.suspend();
    return Buffer.from(typed.filter((byte) => ![CTRL_C, CTRL_Z, CTRL_BACKSLASH].includes(byte)));
  }

  restore(): void {
    if (this.isTaken) process.stdin.setRawMode(false);
    this.isTaken = false;
  }

  /** The shell gets its terminal back until the program is continued. */
  private suspend(): void {
    this.output.lendCursor(true);
    process.stdin.setRawMode(false);
    process.kill(OWN_PROCESS_GROUP, "SIGTSTP");
    process.stdin.setRawMode(true);
    this.output.lendCursor(false);
  }
}
