import { write, writeSync } from "node:fs";
import { sleep } from "./time.js";

const STDIN = 0;
const STDOUT = 1;
const STDERR = 2;
const HIDE_CURSOR = "\x1b[?25l";
const SHOW_CURSOR = "\x1b[?25h";
const CHUNK_BYTES = 64 * 1024;

interface Chunk {
  readonly descriptor: number;
  readonly text: string;
}

/** In another thread, so that a reader that does not read cannot keep a Ctrl-C from us. */
function writeSome(descriptor: number, bytes: Buffer): Promise<number> {
  return new Promise((resolve, reject) => {
    write(descriptor, bytes, (error, count) => {
      if (error && error.code !== "EAGAIN") reject(error);
      else resolve(error ? 0 : count);
    });
  });
}

async function writeAll(descriptor: number, text: string): Promise<void> {
  let bytes = Buffer.from(text, "latin1");
  let pauseMs = 1;
  while (bytes.length > 0) {
    const count = await writeSome(descriptor, bytes);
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

/** Standard output and error, in order, and the cursor of the terminal that they may be. */
export class Output {
  private readonly chunks: Chunk[] = [];
  private lastChunk = "";
  private writing = Promise.resolve();
  private cursorIsHidden = false;

  get isFull(): boolean {
    return this.chunks.length > 0;
  }

  write(bytes: string): void {
    if (bytes.includes("\x1b")) this.followCursor(bytes);
    this.lastChunk += bytes;
    if (this.lastChunk.length >= CHUNK_BYTES) this.endChunk();
  }

  writeError(bytes: string): void {
    this.endChunk();
    this.chunks.push({ descriptor: STDERR, text: bytes });
  }

  /** Shows typed text on the terminal that it was typed on. */
  echo(bytes: string): void {
    if (process.stdout.isTTY) this.write(bytes);
    else writeToTerminal(STDIN, bytes);
  }

  /** Once a write has failed, every flush fails with its error. */
  flush(): Promise<void> {
    this.endChunk();
    const chunks = this.chunks.splice(0);
    this.writing = this.writing.then(async () => {
      for (const { descriptor, text } of chunks) {
        const written = writeAll(descriptor, text);
        // There is nowhere to report that standard error has failed.
        await (descriptor === STDERR ? written.catch(() => undefined) : written);
      }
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
    if (this.cursorIsHidden) await writeAll(STDOUT, SHOW_CURSOR).catch(() => undefined);
  }

  private endChunk(): void {
    if (this.lastChunk !== "") this.chunks.push({ descriptor: STDOUT, text: this.lastChunk });
    this.lastChunk = "";
  }

  private followCursor(bytes: string): void {
    const hidden = bytes.lastIndexOf(HIDE_CURSOR);
    const shown = bytes.lastIndexOf(SHOW_CURSOR);
    if (hidden !== shown) this.cursorIsHidden = hidden > shown && process.stdout.isTTY;
  }
}
