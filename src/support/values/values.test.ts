import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesToText, quoteBytes, textToBytes } from "./bytes.js";
import { formatFloat, readFloat } from "./float.js";
import { readInt } from "./int.js";
import { createRandom, nextRandom } from "./random.js";

test("text becomes its UTF-8 bytes, and comes back", () => {
  const encodes = fc.property(fc.string({ unit: "binary" }), (text) => {
    expect(textToBytes(text)).toBe(Buffer.from(text).toString("latin1"));
    expect(bytesToText(textToBytes(text))).toBe(text);
  });
  fc.assert(encodes, { seed: 1 });
});

test("any bytes survive being read as text", () => {
  const survives = fc.property(fc.uint8Array(), (array) => {
    const bytes = Buffer.from(array).toString("latin1");
    return textToBytes(bytesToText(bytes)) === bytes;
  });
  fc.assert(survives, { seed: 1, numRuns: 2000 });
});

test("overlong forms, surrogates and cut sequences are invalid byte by byte", () => {
  expect(bytesToText("\xc0\x80")).toBe("\udcc0\udc80");
  expect(bytesToText("\xed\xa0\x80")).toBe("\udced\udca0\udc80");
  expect(bytesToText("\xe2\x82")).toBe("\udce2\udc82");
});

test("quoting escapes controls and invalid bytes, and keeps other text", () => {
  expect(quoteBytes('a"\\\n\x1b\xff\xc3\xa9')).toBe('"a\\"\\\\\\n\\u{1b}\\xff\xc3\xa9"');
});

test("floats print with a point or an exponent, and read back", () => {
  const values = [1, -0, 0.1, 1e21, 2.5e-7, Infinity, -Infinity, NaN];
  const texts = ["1.0", "-0.0", "0.1", "1e+21", "2.5e-7", "inf", "-inf", "nan"];
  expect(values.map(formatFloat)).toEqual(texts);
  expect(texts.map(readFloat)).toEqual(values);
  for (const text of ["", "1.", ".5", "1 ", "0x1"]) expect(readFloat(text)).toBeUndefined();
});

test("an integer may have leading space, a sign and zeros, and must fit", () => {
  const texts = [" \t+07", "-9223372036854775808", "0".repeat(30)];
  expect(texts.map(readInt)).toEqual([7n, -(2n ** 63n), 0n]);
  for (const text of ["", "-", "1 ", "1\n", "9223372036854775808"]) {
    expect(readInt(text)).toBeUndefined();
  }
});

test("the random sequence is SplitMix64", () => {
  const random = createRandom(0n);
  expect(nextRandom(random)).toBe(0xe220a8397b1dcdafn);
  expect(nextRandom(random)).toBe(0x6e789e6aa1b965f4n);
});
