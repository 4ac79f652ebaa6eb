/** A formatted file keeps the encoding, the byte-order mark and the line ends that it had. */
import { detectEncoding, lineEndOf } from "../../src/support/source.js";

const BYTE_ORDER_MARK = "\uFEFF";

export function encodeLike(path: string, original: Uint8Array, text: string): Buffer {
  const encoding = detectEncoding(path, original);
  const before = new TextDecoder(encoding, { ignoreBOM: true }).decode(original);
  const mark = before.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const saved = mark + text.replaceAll("\n", lineEndOf(before));
  if (encoding === "utf-8") return Buffer.from(saved);
  const bytes = Buffer.from(saved, "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}
