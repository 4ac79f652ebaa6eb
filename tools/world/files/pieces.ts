/** Cuts a stream into lines, or passes it on. `platform/hosted/files/pieces.c` is its twin. */
import { Transcoder } from "../../../src/events/encoding.js";
import { LIMITS } from "../../../src/events/limits.js";
import { failure } from "./answers.js";

const ENDING = /[\r\n]/g;

export class Pieces {
  private readonly transcoder?: Transcoder;
  /** The start of a line, which has no ending in it. */
  private searched = "";
  private unread = "";
  private isAfterReturn = false;
  isEnded = false;

  constructor(byLines: boolean) {
    if (byLines) this.transcoder = new Transcoder();
  }

  push(bytes: string): void {
    this.unread += this.transcoder?.convert(bytes, this.isEnded) ?? bytes;
  }

  end(): void {
    this.isEnded = true;
    this.push("");
  }

  /** Forgets the bytes so far, but not their encoding. */
  skip(): void {
    this.searched = this.unread = "";
  }

  take(): string | undefined {
    if (this.transcoder !== undefined) return this.takeLine();
    const bytes = this.unread;
    this.skip();
    return bytes || undefined;
  }

  private takeLine(): string | undefined {
    if (this.isAfterReturn && this.unread !== "") {
      this.isAfterReturn = false;
      if (this.unread.startsWith("\n")) this.unread = this.unread.slice(1);
    }
    ENDING.lastIndex = 0;
    const ending = ENDING.exec(this.unread);
    const size = ending?.index ?? this.unread.length;
    const line = this.searched + this.unread.slice(0, size);
    if (line.length > LIMITS.maxLineBytes) throw failure("EMSGSIZE");
    this.unread = this.unread.slice(size + 1);
    const isWhole = ending !== null || (this.isEnded && line !== "");
    this.searched = isWhole ? "" : line;
    if (ending !== null) this.isAfterReturn = ending[0] === "\r";
    return isWhole ? line : undefined;
  }
}
