/** Reads the words, numbers and text of one line of a script. `world/scripts/parse.c` is its twin. */
import { CompileError, type Span } from "../support/diagnostics/diagnostic.js";
import { textToBytes } from "../support/values/bytes.js";

const BYTE_OF_ESCAPE: Readonly<Record<string, string | undefined>> = {
  "\\": "\\",
  '"': '"',
  n: "\n",
  r: "\r",
  t: "\t",
};

const ESCAPE_PATTERN = /\\(?:x([0-9a-fA-F]{2})|u\{([0-9a-fA-F]+)\}|(.?))/gs;

function isBlank(character: string): boolean {
  return character === " " || character === "\t";
}

export class ScriptLine {
  private readonly file: string;
  private readonly number: number;
  private readonly offset: number;
  private text: string;
  private position = 0;
  /** Where the piece read last begins, which is what an error points at. */
  private pieceStart = 0;

  constructor(file: string, number: number, offset: number, text: string) {
    this.file = file;
    this.number = number;
    this.offset = offset;
    this.text = text;
  }

  fail(message: string): never {
    throw new CompileError(this.spanFrom(this.pieceStart), message);
  }

  /** The blanks that end the text which `rest` has just read, if it has any. */
  trailingBlanks(): Span | undefined {
    let start = this.position;
    while (start > this.pieceStart && isBlank(this.text[start - 1])) start--;
    return start < this.position ? this.spanFrom(start) : undefined;
  }

  /** The next run of characters other than blanks; empty at the end of the line. */
  word(): string {
    while (isBlank(this.text[this.position])) this.position++;
    this.pieceStart = this.position;
    while (this.position < this.text.length && !isBlank(this.text[this.position])) this.position++;
    return this.text.slice(this.pieceStart, this.position);
  }

  integer(least: bigint, most: bigint, message: string): bigint {
    const word = this.word();
    const value = (least < 0n ? /^-?\d+$/ : /^\d+$/).test(word) ? BigInt(word) : undefined;
    return value !== undefined && value >= least && value <= most ? value : this.fail(message);
  }

  /** Drops the blanks around the rest of the line, unless they are all that there is. */
  trimRest(): void {
    let end = this.text.length;
    while (end > this.position && isBlank(this.text[end - 1])) end--;
    if (end === this.position) return;
    this.text = this.text.slice(0, end);
    while (isBlank(this.text[this.position + 1])) this.position++;
  }

  /** The bytes of everything after one separating blank. */
  rest(): string {
    const start = Math.min(this.position + 1, this.text.length);
    const text = this.text.slice(start);
    let bytes = "";
    let copied = 0;
    for (const escape of text.includes("\\") ? text.matchAll(ESCAPE_PATTERN) : []) {
      this.pieceStart = start + escape.index;
      this.position = this.pieceStart + escape[0].length;
      bytes += textToBytes(text.slice(copied, escape.index)) + this.unescape(escape);
      copied = escape.index + escape[0].length;
    }
    this.pieceStart = start;
    this.position = this.text.length;
    return bytes + textToBytes(text.slice(copied));
  }

  private spanFrom(start: number): Span {
    return {
      file: this.file,
      line: this.number,
      column: [...this.text.slice(0, start)].length + 1,
      start: this.offset + start,
      end: this.offset + this.position,
    };
  }

  private unescape([, byte, codePoint, letter]: RegExpMatchArray): string {
    if (byte !== undefined) return String.fromCharCode(parseInt(byte, 16));
    if (letter === "x") this.fail("`\\x` takes two hexadecimal digits, as in `\\x1b`");
    if (letter !== undefined && letter !== "u") {
      return BYTE_OF_ESCAPE[letter] ?? this.fail("unknown escape; a backslash is written `\\\\`");
    }
    const value = letter === "u" ? Infinity : parseInt(codePoint, 16);
    if (value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff)) {
      this.fail("`\\u` takes a code point in hexadecimal, as in `\\u{e9}`");
    }
    return textToBytes(String.fromCodePoint(value));
  }
}
