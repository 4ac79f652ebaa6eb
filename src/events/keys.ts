import { pointSize } from "../support/values/bytes.js";
import { LIMITS } from "./limits.js";

export const ESCAPE = "\x1b";

const KEY_OF_BYTE: Readonly<Record<string, string | undefined>> = {
  "\n": "Enter",
  "\r": "Enter",
  "\b": "Backspace",
  "\x7f": "Backspace",
  "\t": "Tab",
  [ESCAPE]: "Escape",
};

const ARROW_OF_LETTER: Readonly<Record<string, string | undefined>> = {
  A: "ArrowUp",
  B: "ArrowDown",
  C: "ArrowRight",
  D: "ArrowLeft",
};

const NAMED_KEYS = new Set([...Object.values(KEY_OF_BYTE), ...Object.values(ARROW_OF_LETTER)]);

/** A UTF-8 lead byte with too few bytes after it. */
const UNFINISHED_POINT = /^(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

export interface ScannedKey {
  readonly size: number;
  /** Absent for a sequence that names no key of the language. */
  readonly key?: string;
}

/** A key is a name, a code point, or one byte that is not UTF-8. */
export function isKey(bytes: string): boolean {
  return NAMED_KEYS.has(bytes) || pointSize(bytes, 0) === bytes.length;
}

/** Scans what starts with `ESC [` or `ESC O`: parameter bytes, then one final byte. */
function scanSequence(bytes: string, start: number, isFinal: boolean): ScannedKey | undefined {
  // The Linux console writes its function keys with a second bracket.
  let size = bytes.startsWith("[[", start + 1) ? 3 : 2;
  for (; size < LIMITS.longestSequence; size++) {
    if (start + size === bytes.length) {
      if (isFinal) break;
      return undefined;
    }
    const byte = bytes[start + size];
    if (byte < " " || byte > "~") break;
    if (byte >= "@") return { size: size + 1, key: size === 2 ? ARROW_OF_LETTER[byte] : undefined };
  }
  // With nothing of a sequence after them, the two bytes were typed as two keys.
  return size === 2 ? { size: 1, key: KEY_OF_BYTE[ESCAPE] } : { size };
}

/** Reads the key at `start`. Gives nothing if that takes more bytes, unless `isFinal`. */
export function scanKey(bytes: string, start: number, isFinal: boolean): ScannedKey | undefined {
  const first = bytes[start];
  if (first === ESCAPE) {
    if (start + 1 === bytes.length && !isFinal) return undefined;
    const second = bytes[start + 1];
    if (second === "[" || second === "O") return scanSequence(bytes, start, isFinal);
  }
  const name = KEY_OF_BYTE[first];
  if (name !== undefined) return { size: 1, key: name };
  if (!isFinal && UNFINISHED_POINT.test(bytes.slice(start, start + 4))) return undefined;
  const size = pointSize(bytes, start);
  return { size, key: bytes.slice(start, start + size) };
}
