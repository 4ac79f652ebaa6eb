/** A chunk's bytes: the length of its table of strings, that table as JSON, and then varints. */

const LENGTH_BYTES = 4;
const MAX_VARINT_BYTES = 8;
const MORE = 0x80;

export class ChunkWriter {
  private bytes = new Uint8Array(1 << 16);
  private length = 0;
  private stringsLength = 0;
  private readonly strings = new Map<string, number>([["", 0]]);

  /** About how many bytes it holds so far. */
  get size(): number {
    return this.length + this.stringsLength;
  }

  natural(value: number): void {
    if (this.length + MAX_VARINT_BYTES > this.bytes.length) this.grow();
    let rest = value;
    for (; rest >= MORE; rest = Math.floor(rest / MORE)) this.bytes[this.length++] = rest | MORE;
    this.bytes[this.length++] = rest;
  }

  integer(value: number): void {
    this.natural(value < 0 ? -2 * value - 1 : 2 * value);
  }

  string(text: string): void {
    let index = text === "" ? 0 : this.strings.get(text);
    if (index === undefined) {
      index = this.strings.size;
      this.strings.set(text, index);
      this.stringsLength += text.length;
    }
    this.natural(index);
  }

  finish(): Uint8Array {
    const table = new TextEncoder().encode(JSON.stringify([...this.strings.keys()]));
    const chunk = new Uint8Array(LENGTH_BYTES + table.length + this.length);
    new DataView(chunk.buffer).setUint32(0, table.length);
    chunk.set(table, LENGTH_BYTES);
    chunk.set(this.bytes.subarray(0, this.length), LENGTH_BYTES + table.length);
    return chunk;
  }

  private grow(): void {
    const larger = new Uint8Array(this.bytes.length * 4);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

export class ChunkReader {
  private readonly bytes: Uint8Array;
  private readonly strings: readonly string[];
  private readonly start: number;
  private offset: number;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.start = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
    this.offset = this.start;
    const table = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, this.start));
    this.strings = JSON.parse(table) as string[];
  }

  rewind(): void {
    this.offset = this.start;
  }

  natural(): number {
    let value = 0;
    let scale = 1;
    for (; this.bytes[this.offset] >= MORE; scale *= MORE) {
      value += (this.bytes[this.offset++] - MORE) * scale;
    }
    return value + this.bytes[this.offset++] * scale;
  }

  integer(): number {
    const value = this.natural();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  string(): string {
    return this.strings[this.natural()];
  }
}
