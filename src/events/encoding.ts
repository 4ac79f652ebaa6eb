/** Input that starts with a byte-order mark, as clean UTF-8. `world/encoding.c` is its twin. */
import { textToBytes } from "../support/values/bytes.js";

interface Encoding {
  readonly mark: string;
  /** The bytes in a code unit. With 1, what follows the mark passes unchanged. */
  readonly unitSize: 1 | 2 | 4;
  readonly isBigEndian?: boolean;
}

/** The first whose mark fits is taken. */
const ENCODINGS: readonly Encoding[] = [
  { mark: "\xef\xbb\xbf", unitSize: 1 },
  { mark: "\xff\xfe\0\0", unitSize: 4 },
  { mark: "\0\0\xfe\xff", unitSize: 4, isBigEndian: true },
  { mark: "\xff\xfe", unitSize: 2 },
  { mark: "\xfe\xff", unitSize: 2, isBigEndian: true },
  { mark: "", unitSize: 1 },
];

const REPLACEMENT = 0xfffd;

const isHighSurrogate = (unit: number): boolean => unit >= 0xd800 && unit < 0xdc00;
const isLowSurrogate = (unit: number): boolean => unit >= 0xdc00 && unit < 0xe000;

function unitAt(bytes: string, start: number, { unitSize, isBigEndian }: Encoding): number {
  let unit = 0;
  for (let index = 0; index < unitSize; index++) {
    unit = 256 * unit + bytes.charCodeAt(start + (isBigEndian ? index : unitSize - 1 - index));
  }
  return unit;
}

/** Gives nothing if the bytes end within the character. */
function readPoint(
  bytes: string,
  start: number,
  encoding: Encoding,
): { point: number; size: number } | undefined {
  const size = encoding.unitSize;
  if (start + size > bytes.length) return undefined;
  const unit = unitAt(bytes, start, encoding);
  if (size === 2 && isHighSurrogate(unit)) {
    if (start + 4 > bytes.length) return undefined;
    const low = unitAt(bytes, start + 2, encoding);
    const point = 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
    if (isLowSurrogate(low)) return { point, size: 4 };
  }
  const isValid = unit <= 0x10ffff && !isHighSurrogate(unit) && !isLowSurrogate(unit);
  return { point: isValid ? unit : REPLACEMENT, size };
}

export class Transcoder {
  private encoding?: Encoding;
  /** The start of a mark or of a character. */
  private held = "";

  /** The clean bytes that this chunk completes. A damaged character becomes U+FFFD. */
  convert(chunk: string, isLast: boolean): string {
    this.held += chunk;
    this.encoding ??= this.takeMark(isLast);
    if (this.encoding === undefined) return "";
    if (this.encoding.unitSize > 1) return this.takeCharacters(this.encoding, isLast);
    const bytes = this.held;
    this.held = "";
    return bytes;
  }

  private takeMark(isLast: boolean): Encoding | undefined {
    const { held } = this;
    const encoding = ENCODINGS.find(
      ({ mark }) => held.startsWith(mark) || (!isLast && mark.startsWith(held)),
    );
    if (encoding === undefined || held.length < encoding.mark.length) return undefined;
    this.held = held.slice(encoding.mark.length);
    return encoding;
  }

  private takeCharacters(encoding: Encoding, isLast: boolean): string {
    const { held } = this;
    let text = "";
    let position = 0;
    while (position < held.length) {
      const read = readPoint(held, position, encoding);
      if (read === undefined && !isLast) break;
      text += String.fromCodePoint(read?.point ?? REPLACEMENT);
      position += read?.size ?? held.length;
    }
    this.held = held.slice(position);
    return textToBytes(text);
  }
}
