import { write, writeSync } from "node:fs";
import { sleep } from "./time.js";

const STDIN = 0;
const STDOUT = 1;
const HIDE_CURSOR = "\x1b[?25l";
const SHOW_CURSOR = "\x1b[?25h";
const CHUNK_BYTES = 64 * 1024;

/** In another thread, so that a reader that does not read cannot keep a Ctrl-C from us. */
function writeSome(bytes: Buffer): Promise<number> {
  return new Promise((resolve, reject) => {
    write(STDOUT, bytes, (error, count) => {
      if (error && error.code !== "EAGAIN") reject(error);
      else resolve(error ? 0 : count);
    });
  });
}

async function writeAll(text: string): Promise<void> {
  let bytes = Buffer.from(text, "latin1");
  let pauseMs = 1;
  while (bytes.length > 0) {
    const count = await writeSome(bytes);
    bytes = bytes.subarray(count);
    // A descriptor that does not block gives no sign of when it has room again.
    if (count === 0) await sleep(pauseMs);
    pauseMs = count === 0 ? Math.min(2 * pauseMs, 100) : 1;
  }
}

function writeToTerminal(descriptor: number, bytes: string): void {
  try {
    writeSync(descriptor, bytes, null, "latin1");
  } catch {
    // A terminal that has gone, or is only open for reading, has nothing to show.
  }
}

/** Standard output, and the cursor of the terminal that it may be. */
export class Output {
  private chunks: string[] = [];
  private lastChunk = "";
  private writing = Promise.resolve();
  private cursorIsHidden = false;

  get isFull(): boolean {
    return this.chunks.length > 0;
  }

  write(bytes: string): void {
    if (bytes.includes("\x1b")) this.followCursor(bytes);
    this.lastChunk += bytes;
    if (this.lastChunk.length < CHUNK_BYTES) return;
    this.chunks.push(this.lastChunk);
    this.lastChunk = "";
  }

  /** Shows typed text on the terminal that it was typed on. */
  echo(bytes: string): void {
    if (process.stdout.isTTY) this.write(bytes);
    else writeToTerminal(STDIN, bytes);
  }

  /** Once a write has failed, every flush fails with its error. */
  flush(): Promise<void> {
    const chunks = [...this.chunks, this.lastChunk];
    this.chunks = [];
    this.lastChunk = "";
    this.writing = this.writing.then(async () => {
      for (const chunk of chunks) await writeAll(chunk);
    });
    return this.writing;
  }

  /** Shows a hidden cursor while the process is suspended. */
  lendCursor(isLent: boolean): void {
    if (this.cursorIsHidden) writeToTerminal(STDOUT, isLent ? SHOW_CURSOR : HIDE_CURSOR);
  }

  async finish(): Promise<void> {
    await this.flush();
    // A terminal that has gone has no cursor to show.
    if (this.cursorIsHidden) await writeAll(SHOW_CURSOR).catch(() => undefined);
  }

  private followCursor(bytes: string): void {
    const hidden = bytes.lastIndexOf(HIDE_CURSOR);
    const shown = bytes.lastIndexOf(SHOW_CURSOR);
    if (hidden !== shown) this.cursorIsHidden = hidden > shown && process.stdout.isTTY;
  }
}
