/**
 * A program's strings are bytes, held one in each character of a JavaScript string. As text they
 * are UTF-8, where an invalid byte NN stands as the lone surrogate `\udcNN`, so nothing is lost.
 */

export const MAX_POINT_BYTES = 4;

const INVALID_BYTE_BASE = 0xdc00;
const NOT_ASCII = /[\u0080-\uffff]/;

export function textToBytes(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  let bytes = "";
  for (const character of text) bytes += encodePoint(character.codePointAt(0) ?? 0);
  return bytes;
}

function encodePoint(point: number): string {
  const continuation = (shift: number): number => 0x80 | ((point >> shift) & 0x3f);
  if (point < 0x80) return String.fromCharCode(point);
  if (point < 0x800) return String.fromCharCode(0xc0 | (point >> 6), continuation(0));
  if (point >= INVALID_BYTE_BASE + 0x80 && point <= INVALID_BYTE_BASE + 0xff) {
    return String.fromCharCode(point - INVALID_BYTE_BASE);
  }
  if (point < 0x10000) {
    return String.fromCharCode(0xe0 | (point >> 12), continuation(6), continuation(0));
  }
  const lead = 0xf0 | (point >> 18);
  return String.fromCharCode(lead, continuation(12), continuation(6), continuation(0));
}

export function bytesToText(bytes: string): string {
  if (!NOT_ASCII.test(bytes)) return bytes;
  let text = "";
  for (let offset = 0; offset < bytes.length;) {
    const size = pointSize(bytes, offset);
    text += String.fromCodePoint(decodePoint(bytes, offset, size));
    offset += size;
  }
  return text;
}

function decodePoint(bytes: string, offset: number, size: number): number {
  const lead = bytes.charCodeAt(offset);
  if (size === 1) return lead < 0x80 ? lead : INVALID_BYTE_BASE + lead;
  let point = lead & (0x7f >> size);
  for (let index = 1; index < size; index++) {
    point = (point << 6) | (bytes.charCodeAt(offset + index) & 0x3f);
  }
  return point;
}

/** The bytes of the code point at an offset; 1 where it is not valid UTF-8. */
export function pointSize(bytes: string, offset: number): number {
  const lead = bytes.charCodeAt(offset);
  if (!(lead >= 0xc2 && lead <= 0xf4)) return 1;
  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and points beyond U+10FFFF.
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let index = 1; index < size; index++) {
    const byte = bytes.charCodeAt(offset + index);
    if (!(byte >= low && byte <= high)) return 1;
    low = 0x80;
    high = 0xbf;
  }
  return size;
}

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  "\\": "\\\\",
  '"': '\\"',
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};

/** A string as it prints inside a compound value. The result is bytes too. */
export function quoteBytes(bytes: string): string {
  let quoted = '"';
  let unwritten = 0;
  for (let offset = 0; offset < bytes.length;) {
    const size = pointSize(bytes, offset);
    const escape = size === 1 ? escapeOf(bytes[offset]) : undefined;
    if (escape !== undefined) {
      quoted += bytes.slice(unwritten, offset) + escape;
      unwritten = offset + 1;
    }
    offset += size;
  }
  return `${quoted}${bytes.slice(unwritten)}"`;
}

function escapeOf(character: string): string | undefined {
  const escape = ESCAPES[character];
  if (escape !== undefined) return escape;
  const byte = character.charCodeAt(0);
  if (byte >= 0x80) return `\\x${byte.toString(16)}`;
  if (byte < 0x20 || byte === 0x7f) return `\\u{${byte.toString(16)}}`;
  return undefined;
}
