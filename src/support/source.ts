/** From the bytes that an editor saved to clean text. */
import { CompileError, type Span } from "./diagnostics/diagnostic.js";
import { createLocator, startOfFile } from "./locator.js";

/** Of any text that is decoded, event scripts included. */
export const MAX_TEXT_BYTES = 256 * 1024 * 1024;

export interface SourceFile {
  readonly path: string;
  /** Without a byte-order mark, and with `\n` ending its lines. */
  readonly text: string;
}

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const SAVE_AS_UTF8 = "save the file as UTF-8";

export function decodeSource(path: string, bytes: Uint8Array): SourceFile {
  if (bytes.length > MAX_TEXT_BYTES) {
    const limit = `${MAX_TEXT_BYTES / 2 ** 20} MiB`;
    throw new CompileError(startOfFile(path), `this file is larger than the limit of ${limit}`);
  }
  const encoding = detectEncoding(path, bytes);
  const text = decode(bytes, encoding, false);
  if (text === undefined) throw invalidBytesError(path, bytes, encoding);
  return { path, text: normaliseLineEnds(text) };
}

export function normaliseLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** What ends the first line, of text that is not yet normalised. */
export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

export function detectEncoding(path: string, bytes: Uint8Array): Encoding {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, at) => bytes[at] === byte);
  const refuse = (name: string): CompileError =>
    new CompileError(startOfFile(path), `this file is ${name}, not UTF-8`, SAVE_AS_UTF8);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) throw refuse("UTF-32");
  if (startsWith(0xff, 0xfe)) return "utf-16le";
  if (startsWith(0xfe, 0xff)) return "utf-16be";
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? "0" : "x")).join("");
  if (zeros === "x0x0" || zeros === "0x0x") throw refuse("UTF-16 without a byte-order mark");
  return "utf-8";
}

/** Undefined if the bytes are invalid. A prefix may end in the middle of a character. */
function decode(bytes: Uint8Array, encoding: Encoding, isPrefix: boolean): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    return decoder.decode(bytes, { stream: isPrefix });
  } catch {
    return undefined;
  }
}

function invalidBytesError(path: string, bytes: Uint8Array, encoding: Encoding): CompileError {
  const span = firstInvalidPlace(path, bytes, encoding);
  if (encoding !== "utf-8") {
    return new CompileError(span, "this file is marked as UTF-16 but is damaged", SAVE_AS_UTF8);
  }
  if (bytes.includes(0)) {
    return new CompileError(span, "this file holds binary data, not UTF-8 text");
  }
  return new CompileError(
    span,
    "this file is not valid UTF-8; it looks like a legacy code page such as Windows-1252 or Latin-1",
    SAVE_AS_UTF8,
  );
}

function firstInvalidPlace(path: string, bytes: Uint8Array, encoding: Encoding): Span {
  let valid = 0;
  let invalid = bytes.length;
  while (invalid - valid > 1) {
    const middle = (valid + invalid) >>> 1;
    if (decode(bytes.subarray(0, middle), encoding, true) === undefined) invalid = middle;
    else valid = middle;
  }
  const before = normaliseLineEnds(decode(bytes.subarray(0, valid), encoding, true) ?? "");
  return createLocator(path, before)(before.length, before.length);
}
