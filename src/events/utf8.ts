/** What `codePointSize` gives when the bytes so far are right, but more must follow. */
export const UNFINISHED = -1;

/** The size of the UTF-8 code point at `start`, 0 if the bytes are invalid, or `UNFINISHED`. */
export function codePointSize(bytes: string, start: number): number {
  const lead = bytes.charCodeAt(start);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The range of the second byte rules out overlong forms, surrogates and values past U+10FFFF.
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let index = start + 1; index < start + size; index++) {
    if (index >= bytes.length) return UNFINISHED;
    const byte = bytes.charCodeAt(index);
    if (byte < low || byte > high) return 0;
    low = 0x80;
    high = 0xbf;
  }
  return size;
}
