import type { Readable } from "node:stream";
import type { Message } from "../../src/events/events.js";
import type { InputDecoder } from "../../src/events/input.js";

const READ_AHEAD_BYTES = 64 * 1024;

/** Standard input or a client of a port. `next` gives nothing when it has no whole event. */
export interface Source {
  next(): Message | undefined;
}

/** The sources with unread bytes, which give one event each in turn. */
export class SourceQueue {
  private readonly queue: Source[] = [];
  private readonly queued = new Set<Source>();
  private readonly wake: () => void;

  constructor(wake: () => void) {
    this.wake = wake;
  }

  get isEmpty(): boolean {
    return this.queue.length === 0;
  }

  add(source: Source): void {
    if (this.queued.has(source)) return;
    this.queued.add(source);
    this.queue.push(source);
    this.wake();
  }

  /** Asks the first source only. */
  next(): Message | undefined {
    const source = this.queue.shift();
    if (source === undefined) return undefined;
    const event = source.next();
    if (event === undefined) this.queued.delete(source);
    else this.queue.push(source);
    return event;
  }
}

/** Feeds a stream to a decoder, and pauses it when it is well ahead; the caller resumes it. */
export function feed(
  stream: Readable,
  decoder: InputDecoder,
  onChange: () => void,
  filter = (chunk: Buffer): Buffer => chunk,
): void {
  stream.on("data", (chunk: Buffer) => {
    decoder.push(filter(chunk).toString("latin1"));
    if (decoder.unreadBytes >= READ_AHEAD_BYTES) stream.pause();
    onChange();
  });
  for (const ending of ["end", "error"]) {
    stream.on(ending, () => {
      decoder.end();
      onChange();
    });
  }
}
