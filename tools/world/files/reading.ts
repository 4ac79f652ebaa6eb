/** A file that is read, or followed, as events. `platform/hosted/files/reading.c` is its twin. */
import { closeSync, fstatSync, statSync } from "node:fs";
import { pathOf } from "./answers.js";
import type { Feed, Wake } from "./feed.js";
import { Pieces } from "./pieces.js";
import { CHUNK_BYTES, openRegular, readAt } from "./whole.js";

const FOLLOW_INTERVAL_MS = 100;
const TAIL_BYTES = 256;
const LONGEST_MARK = 4;

export class Reading implements Feed {
  private readonly path: string;
  private readonly wake: Wake;
  private readonly isFollowing: boolean;
  private descriptor: number;
  /** The file that has taken the path. The old one is read to its end first. */
  private successor?: number;
  private pieces: Pieces;
  private offset = 0;
  /** The bytes before `offset`. If they change, the file was truncated, even if it has regrown. */
  private tail = "";
  private timeout?: NodeJS.Timeout;
  private isClosed = false;

  constructor(path: string, manner: string, wake: Wake) {
    this.path = path;
    this.wake = wake;
    this.isFollowing = manner.startsWith("follow");
    this.pieces = new Pieces(manner !== "bytes");
    this.descriptor = openRegular(path);
    try {
      if (manner === "follow_new") this.skipToEnd();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  next(): string | undefined {
    for (;;) {
      const piece = this.pieces.take();
      if (piece !== undefined) return `R${piece}`;
      if (this.pieces.isEnded) return this.isFollowing ? this.restart() : "E";
      if (!this.advance()) break;
    }
    clearTimeout(this.timeout);
    this.timeout = setTimeout(this.wake, FOLLOW_INTERVAL_MS);
    return undefined;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    clearTimeout(this.timeout);
    closeSync(this.descriptor);
    if (this.successor !== undefined) closeSync(this.successor);
  }

  private skipToEnd(): void {
    this.offset = fstatSync(this.descriptor).size;
    this.pieces.push(readAt(this.descriptor, 0n, Math.min(this.offset, LONGEST_MARK)));
    this.pieces.skip();
    const size = Math.min(this.offset, TAIL_BYTES);
    this.tail = readAt(this.descriptor, BigInt(this.offset - size), size);
  }

  /** Gives false if there is nothing to do but wait. */
  private advance(): boolean {
    const { tail } = this;
    const start = BigInt(this.offset - tail.length);
    const bytes = readAt(this.descriptor, start, tail.length + CHUNK_BYTES);
    if (bytes.startsWith(tail) && bytes.length > tail.length) {
      this.pieces.push(bytes.slice(tail.length));
      this.offset += bytes.length - tail.length;
      if (this.isFollowing) this.tail = bytes.slice(-TAIL_BYTES);
      return true;
    }
    if (this.isFollowing && bytes === tail && this.successor === undefined) {
      this.successor = this.openSuccessor();
      return this.successor !== undefined;
    }
    this.pieces.end();
    return true;
  }

  /** While the new file is empty, the writer may still be using the old one. */
  private openSuccessor(): number | undefined {
    const ours = fstatSync(this.descriptor, { bigint: true });
    try {
      const named = statSync(pathOf(this.path), { bigint: true });
      const isSame = named.ino === ours.ino && named.dev === ours.dev;
      return isSame || named.size === 0n ? undefined : openRegular(this.path);
    } catch {
      // In the midst of a rotation, the path may be missing or not yet readable.
      return undefined;
    }
  }

  private restart(): string {
    if (this.successor !== undefined) closeSync(this.descriptor);
    this.descriptor = this.successor ?? this.descriptor;
    this.successor = undefined;
    this.pieces = new Pieces(true);
    this.offset = 0;
    this.tail = "";
    return "T";
  }
}
