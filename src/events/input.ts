/** Turns a stream of bytes, however it is cut into chunks, into lines and keys. */
import { CHANNELS } from "../ir/outside.js";
import { bytesToText, pointSize } from "../support/values/bytes.js";
import { columnsOf } from "./columns.js";
import { Transcoder } from "./encoding.js";
import { type Message, messageOf } from "./events.js";
import { LIMITS, LINE_TOO_LONG } from "./limits.js";
import { ESCAPE, scanKey } from "./keys.js";
import { WorldError } from "./world.js";

const END_OF_INPUT = "\x04";

export interface DecoderOptions {
  readonly lines: boolean;
  readonly keys: boolean;
  /** Given for keys typed on a terminal: they then edit the line, which is shown through this. */
  readonly echo?: (bytes: string) => void;
}

function lastPoint(bytes: string): string {
  const size = [4, 3, 2].find(
    (size) => size <= bytes.length && pointSize(bytes, bytes.length - size) === size,
  );
  return bytes.slice(-(size ?? 1));
}

export class InputDecoder {
  private readonly options: DecoderOptions;
  private readonly transcoder?: Transcoder;
  private bytes = "";
  private position = 0;
  private line = "";
  private lineIsComplete = false;
  private followsReturn = false;
  private escapeIsAlone = false;
  private hasEnded = false;

  constructor(options: DecoderOptions) {
    this.options = options;
    if (options.echo === undefined) this.transcoder = new Transcoder();
  }

  get unreadBytes(): number {
    return this.bytes.length - this.position;
  }

  /** No event can come any more. */
  get isExhausted(): boolean {
    return this.hasEnded && this.unreadBytes === 0 && this.line === "" && !this.lineIsComplete;
  }

  /** All that is left is the start of a sequence, whose Escape may also be a key. */
  get holdsEscape(): boolean {
    if (!this.options.keys || this.bytes[this.position] !== ESCAPE) return false;
    return scanKey(this.bytes, this.position, false) === undefined;
  }

  /** Declares that the rest of the sequence did not come in time. */
  releaseEscape(): void {
    this.escapeIsAlone = true;
  }

  push(chunk: string): void {
    if (this.hasEnded) return;
    this.bytes =
      this.bytes.slice(this.position) + (this.transcoder?.convert(chunk, false) ?? chunk);
    this.position = 0;
    this.escapeIsAlone = false;
  }

  end(): void {
    this.bytes += this.transcoder?.convert("", true) ?? "";
    this.hasEnded = true;
  }

  /** Gives nothing if more bytes are needed. Throws `WorldError` for a line over the limit. */
  next(): Message | undefined {
    while (!this.lineIsComplete && this.unreadBytes > 0) {
      if (!this.options.keys) {
        this.extendToNewline();
        continue;
      }
      const scanned = scanKey(this.bytes, this.position, this.hasEnded || this.escapeIsAlone);
      if (scanned === undefined) return undefined;
      const key = this.press(this.take(scanned.size), scanned.key);
      if (key !== undefined) return messageOf(CHANNELS.keyboard, key);
    }
    return this.lineIsComplete || (this.hasEnded && this.line !== "") ? this.takeLine() : undefined;
  }

  private take(size: number): string {
    this.position += size;
    return this.bytes.slice(this.position - size, this.position);
  }

  private extendLine(bytes: string): void {
    this.line += bytes;
    // The byte over the limit may be the return of a CRLF.
    if (this.line.length > LIMITS.maxLineBytes + 1) throw new WorldError(LINE_TOO_LONG);
  }

  private extendToNewline(): void {
    const newline = this.bytes.indexOf("\n", this.position);
    this.lineIsComplete = newline >= 0;
    this.extendLine(this.take(newline >= 0 ? newline - this.position : this.unreadBytes));
    if (this.lineIsComplete) this.position++;
  }

  private takeLine(): Message {
    const text =
      this.lineIsComplete && this.line.endsWith("\r") ? this.line.slice(0, -1) : this.line;
    if (text.length > LIMITS.maxLineBytes) throw new WorldError(LINE_TOO_LONG);
    this.line = "";
    this.lineIsComplete = false;
    return messageOf(CHANNELS.console, text);
  }

  /** Applies a key's bytes to the pending line. Returns the key, if it is to be an event. */
  private press(bytes: string, key: string | undefined): string | undefined {
    const { lines, echo } = this.options;
    const endsCrlf = this.followsReturn && bytes === "\n";
    this.followsReturn = bytes === "\r";
    if (echo === undefined) {
      if (lines && bytes === "\n") this.lineIsComplete = true;
      else if (lines) this.extendLine(bytes);
    } else if (bytes === END_OF_INPUT) {
      this.take(this.unreadBytes);
      this.end();
      return undefined;
    } else if (lines && !endsCrlf) {
      this.edit(bytes, key, echo);
    }
    return endsCrlf ? undefined : key;
  }

  /** Takes a character off the line, with the marks that combine with it. Gives its columns. */
  private eraseCharacter(): number {
    let columns = 0;
    while (columns === 0 && this.line !== "") {
      const point = lastPoint(this.line);
      this.line = this.line.slice(0, -point.length);
      columns = columnsOf(bytesToText(point));
    }
    return columns;
  }

  private edit(bytes: string, key: string | undefined, echo: (bytes: string) => void): void {
    if (key === "Enter") {
      this.lineIsComplete = true;
      echo("\n");
    } else if (key === "Backspace") {
      const columns = this.eraseCharacter();
      if (columns > 0) echo("\b \b".repeat(columns));
    } else if (key === "Tab" || bytes >= " ") {
      this.extendLine(bytes);
      // One column, so that Backspace can rub it out.
      echo(key === "Tab" ? " " : bytes);
    }
  }
}
