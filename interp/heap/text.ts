/**
 * The bytes of a string. The engine joins strings as ropes, but copies a whole rope to read any of
 * it, so appending and reading by turns would be quadratic. A long text that grows is thus kept in
 * parts, each over twice as long as the next, and a read copies only the parts that it touches.
 */

export type Text = string | Parted;

interface Parted {
  /** Shared with its suffixes. The parts may be joined, but their bytes never change. */
  readonly parts: string[];
  /** Where the text starts in them. It runs to their end. */
  readonly start: number;
  readonly length: number;
}

/** Up to this length, copying a part costs no more than keeping two. */
const SHORT_BYTES = 1024;

/** Joins the parts for good, so that reading all of a text again copies nothing. */
export function allBytes(text: Text): string {
  if (typeof text === "string") return text;
  const { parts, start } = text;
  if (parts.length > 1) {
    // Unlike `join`, this copies nothing until the rope is read.
    const rope = parts.reduce((joined, part) => joined + part);
    parts.splice(0, parts.length, rope);
  }
  return parts[0].slice(start);
}

/** `to` may lie past the end. A read of most of the text counts as one of all of it. */
export function bytesBetween(text: Text, from: number, to: number): string {
  if (typeof text === "string") return text.slice(from, to);
  if (to - from > text.length / 2) return allBytes(text).slice(from, to);
  const { parts } = text;
  let bytes = "";
  for (let index = 0, offset = -text.start; index < parts.length && offset < to; index++) {
    const part = parts[index];
    if (offset + part.length > from) bytes += part.slice(Math.max(0, from - offset), to - offset);
    offset += part.length;
  }
  return bytes;
}

export function textFrom(text: Text, offset: number): Text {
  if (typeof text === "string") return text.slice(offset);
  return { parts: text.parts, start: text.start + offset, length: text.length - offset };
}

function joinsWith(part: string, next: string): boolean {
  return part.length <= Math.max(SHORT_BYTES, 2 * next.length);
}

export function appendText(text: Text, bytes: string): Text {
  if (typeof text === "string" && joinsWith(text, bytes)) return text + bytes;
  const parts = typeof text === "string" || text.start > 0 ? [allBytes(text)] : text.parts.slice();
  let last = bytes;
  while (parts.length > 0 && joinsWith(parts[parts.length - 1], last)) last = parts.pop() + last;
  if (parts.length === 0) return last;
  parts.push(last);
  return { parts, start: 0, length: text.length + bytes.length };
}

export function startsWith(text: Text, prefix: Text): boolean {
  return prefix.length <= text.length && bytesBetween(text, 0, prefix.length) === allBytes(prefix);
}

export function endsWith(text: Text, suffix: Text): boolean {
  const from = text.length - suffix.length;
  return from >= 0 && bytesBetween(text, from, text.length) === allBytes(suffix);
}

export function areEqual(left: Text, right: Text): boolean {
  return left.length === right.length && allBytes(left) === allBytes(right);
}

/** Gives -1, 0 or 1. Of the longer text it reads only one byte more than the shorter has. */
export function compareTexts(left: Text, right: Text): number {
  const decisive = Math.min(left.length, right.length) + 1;
  const leftBytes = bytesBetween(left, 0, decisive);
  const rightBytes = bytesBetween(right, 0, decisive);
  if (leftBytes === rightBytes) return 0;
  return leftBytes < rightBytes ? -1 : 1;
}
