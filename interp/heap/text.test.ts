import fc from "fast-check";
import { expect, test } from "vitest";
import * as texts from "./text.js";
import type { Text } from "./text.js";

const partsOf = (text: Text) => (typeof text === "string" ? [text] : text.parts);

test("texts read as plain strings do, whatever is later made of them", () => {
  const size = fc.oneof(fc.nat(3), fc.nat(1500), fc.nat(9000));
  const change = fc.record({ appends: fc.boolean(), size, from: fc.nat(), to: size });
  const agrees = fc.property(fc.array(change, { maxLength: 25, size: "max" }), (changes) => {
    const versions: [Text, string][] = [["", ""]];
    for (const { appends, size, from, to } of changes) {
      const [old, oldBytes] = versions[versions.length - 1];
      const added = `${from}.`.repeat(size).slice(0, size);
      const cut = Math.min(size >> 3, oldBytes.length);
      const text = appends ? texts.appendText(old, added) : texts.textFrom(old, cut);
      const bytes = appends ? oldBytes + added : oldBytes.slice(cut);
      const start = from % (bytes.length + 1);
      expect(text.length).toBe(bytes.length);
      expect(texts.bytesBetween(text, start, start + to)).toBe(bytes.slice(start, start + to));
      expect(texts.endsWith(text, added)).toBe(bytes.endsWith(added));
      expect(texts.compareTexts(text, added)).toBe(Number(bytes > added) - Number(bytes < added));
      versions.push([text, bytes]);
    }
    const [last, lastBytes] = versions[versions.length - 1];
    for (const [text, bytes] of versions) {
      expect(texts.startsWith(last, text)).toBe(lastBytes.startsWith(bytes));
      expect(texts.areEqual(last, text)).toBe(lastBytes === bytes);
      expect(texts.allBytes(text)).toBe(bytes);
    }
  });
  fc.assert(agrees, { seed: 1 });
});

test("appending and reading by turns keeps few parts, and seldom remakes the first", () => {
  let text: Text = "x".repeat(10_000);
  const firstLengths = new Set<number>();
  let mostParts = 0;
  for (let round = 0; round < 20_000; round++) {
    text = texts.appendText(text, "0123456789");
    texts.endsWith(text, "89");
    texts.startsWith(texts.textFrom(text, 1), "x");
    texts.compareTexts(text, "y");
    texts.areEqual(text, "");
    firstLengths.add(partsOf(text)[0].length);
    mostParts = Math.max(mostParts, partsOf(text).length);
  }
  expect(firstLengths.size).toBeLessThan(12);
  expect(mostParts).toBeLessThan(12);
});
