/** A program that was started. `platform/hosted/files/child.c` is its twin. */
import type { ChildProcess } from "node:child_process";
import { constants } from "node:os";
import type { Readable } from "node:stream";
import type { Feed, Wake } from "./feed.js";
import { Pieces } from "./pieces.js";

const PATIENCE_MS = 1000;

interface Outlet {
  readonly tag: string;
  readonly stream: Readable;
  readonly pieces: Pieces;
}

export class Child implements Feed {
  readonly reaped: Promise<void>;
  private readonly process: ChildProcess;
  private readonly wake: Wake;
  private readonly outlets: Outlet[];
  private lastEvent?: string;
  private killing?: NodeJS.Timeout;

  constructor(process: ChildProcess, byLines: boolean, wake: Wake) {
    this.process = process;
    this.wake = wake;
    this.outlets = [
      this.outlet("O", process.stdout!, byLines),
      this.outlet("D", process.stderr!, byLines),
    ];
    // A signal that cannot be sent leaves the child to end by itself.
    process.on("error", () => undefined);
    this.reaped = new Promise((resolve) => {
      process.on("exit", (status, signal) => {
        this.lastEvent = signal ? `K${constants.signals[signal]}` : `X${status}`;
        clearTimeout(this.killing);
        wake();
        resolve();
      });
    });
  }

  next(): string | undefined {
    for (const { tag, pieces } of this.outlets) {
      const piece = pieces.take();
      if (piece !== undefined) return tag + piece;
    }
    for (const { stream } of this.outlets) stream.resume();
    return this.outlets.every(({ pieces }) => pieces.isEnded) ? this.lastEvent : undefined;
  }

  close(): void {
    if (this.lastEvent === undefined && this.killing === undefined) {
      this.process.kill("SIGTERM");
      this.killing = setTimeout(() => this.process.kill("SIGKILL"), PATIENCE_MS);
    }
    for (const { stream } of this.outlets.splice(0)) stream.destroy();
    this.wake();
  }

  /** It reads on only when the program has taken all, so a fast child has to wait. */
  private outlet(tag: string, stream: Readable, byLines: boolean): Outlet {
    const pieces = new Pieces(byLines);
    stream.on("data", (chunk: Buffer) => {
      pieces.push(chunk.toString("latin1"));
      stream.pause();
      this.wake();
    });
    for (const ending of ["end", "error"]) {
      stream.on(ending, () => {
        pieces.end();
        this.wake();
      });
    }
    return { tag, stream, pieces };
  }
}
