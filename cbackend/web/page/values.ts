/** Values on their way between a page and a module. `../wrappers.ts` writes the other side. */
import type { Crossing } from "./description.js";

export type Word = number | bigint;

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

export const PAGE_BYTES = 65536;
const SIZE_BYTES = 4;
/** Before a string that may be absent. */
const PRESENT = "=";

function wrongType(what: string, wanted: string, value: unknown): TypeError {
  const given = typeof value === "number" || value === null ? String(value) : typeof value;
  return new TypeError(`${what} must be ${wanted}, not ${given}`);
}

export function intOf(value: unknown, what: string): bigint {
  const isWhole = typeof value === "bigint" || Number.isInteger(value);
  if (!isWhole) throw wrongType(what, "a whole number", value);
  const whole = BigInt(value as Word);
  if (whole !== BigInt.asIntN(64, whole)) throw new RangeError(`${what} must fit in 64 bits`);
  return whole;
}

export function scalarOf({ kind }: Crossing, value: unknown, what: string): Word {
  if (kind === "int") return intOf(value, what);
  const wanted = kind === "float" ? "number" : "boolean";
  if (typeof value !== wanted) throw wrongType(what, `a ${wanted}`, value);
  return Number(value);
}

export function stringOf(value: unknown, what: string): string {
  if (typeof value !== "string") throw wrongType(what, "a string", value);
  return value;
}

/** An array comes as its printed text. */
function arrayOf(element: "int" | "float", printed: string): BigInt64Array | Float64Array {
  const words = printed.match(/[^[|\], ]+/g) ?? [];
  if (element === "int") return BigInt64Array.from(words, (word) => BigInt(word));
  return Float64Array.from(words, (word) => Number(word.replace("inf", "Infinity")));
}

export class Values {
  /** Text for the module goes past the heap: first an event's, and then a result's. */
  private textStart = 0;
  private eventBytes = 0;
  private readonly objects = new Map<number, { object: unknown; closer?: string }>();
  private lastObject = 0;

  constructor(private readonly memory: Memory) {}

  /** Gives its address. */
  addHeap(size: number): number {
    const start = this.memory.grow(Math.ceil(size / PAGE_BYTES)) * PAGE_BYTES;
    this.textStart = this.memory.buffer.byteLength;
    return start;
  }

  bytesAt(address: Word, size?: Word): Uint8Array {
    const length = size === undefined ? undefined : Number(size) >>> 0;
    return new Uint8Array(this.memory.buffer, Number(address) >>> 0, length);
  }

  /** Without a size, it ends at a NUL. */
  textAt(address: Word, size: Word = this.bytesAt(address).indexOf(0)): string {
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.bytesAt(address, size));
  }

  wordAt(address: number): number {
    return new DataView(this.memory.buffer).getUint32(address, true);
  }

  /** Gives the text's address and size. */
  placeEvent(text: string): [number, number] {
    const size = this.place(text, this.textStart);
    this.eventBytes = size + (-size & (SIZE_BYTES - 1));
    return [this.textStart, size];
  }

  /** Gives the address of the text's size, which the text follows. */
  private placeResult(text: string): number {
    const address = this.textStart + this.eventBytes;
    const size = this.place(text, address + SIZE_BYTES);
    new DataView(this.memory.buffer).setUint32(address, size, true);
    return address;
  }

  private place(text: string, address: number): number {
    const bytes = new TextEncoder().encode(text);
    const lacking = address + bytes.length - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    this.bytesAt(address).set(bytes);
    return bytes.length;
  }

  /** Takes as many of the words as the argument needs. */
  takeArgument(crossing: Crossing, words: Word[]): unknown {
    const word = words.shift()!;
    switch (crossing.kind) {
      case "bool":
        return word !== 0;
      case "handle":
        return word === 0 ? null : this.objects.get(Number(word))!.object;
      case "array":
        return arrayOf(crossing.element, this.textAt(word, words.shift()));
      case "string": {
        const text = this.textAt(word, words.shift());
        if (!crossing.isOptional) return text;
        return text === "" ? null : text.slice(PRESENT.length);
      }
      default:
        return word;
    }
  }

  /** The program itself refuses an absent result that is no `Option`. */
  resultOf(crossing: Crossing, value: unknown, what: string): Word {
    const isAbsent = value === null || value === undefined;
    switch (crossing.kind) {
      case "unit":
        return 0;
      case "string":
        return this.placeResult(isAbsent ? "" : PRESENT + stringOf(value, what));
      case "handle":
        if (isAbsent) return 0;
        this.objects.set(++this.lastObject, { object: value, closer: crossing.closer });
        return this.lastObject;
      default:
        return scalarOf(crossing, value, what);
    }
  }

  release(number: number): { object: unknown; closer?: string } {
    const held = this.objects.get(number)!;
    this.objects.delete(number);
    return held;
  }
}
