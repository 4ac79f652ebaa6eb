import fc from "fast-check";
import { expect, test } from "vitest";
import { CHANNELS } from "../ir/outside.js";
import { messageOf } from "./events.js";
import { InputDecoder, type DecoderOptions } from "./input.js";
import { LIMITS, LINE_TOO_LONG } from "./limits.js";

const LINES = { lines: true, keys: false };
const BOTH = { lines: true, keys: true };

/** Keys as they are, and lines in brackets. */
function decode(chunks: string[], options: DecoderOptions) {
  const decoder = new InputDecoder(options);
  const events: string[] = [];
  for (const chunk of [...chunks, undefined]) {
    if (chunk === undefined) decoder.end();
    else decoder.push(chunk);
    for (let event = decoder.next(); event; event = decoder.next()) {
      events.push(event.row.isKeys ? `${event.value}` : `[${event.value}]`);
    }
  }
  expect(decoder.isExhausted).toBe(true);
  return events;
}

test("lines lose their ending and nothing else", () => {
  expect(decode(["a\r\n\n\0\xff\rb\nlast"], LINES)).toEqual(["[a]", "[]", "[\0\xff\rb]", "[last]"]);
});

test("a line's keys come before the line", () => {
  expect(decode(["a\x7f\r\n"], BOTH)).toEqual(["a", "Backspace", "Enter", "[a\x7f]"]);
});

test("sequences are named or dropped whole", () => {
  const bytes = "\x1b[A\x1bOD\x1b[1;5C\x1b[15~\x1b[[A\x1bx\xc3\xa9\xc3!\x1b";
  const keys = ["ArrowUp", "ArrowLeft", "Escape", "x", "\xc3\xa9", "\xc3", "!", "Escape"];
  expect(decode([bytes], { lines: false, keys: true })).toEqual(keys);
});

test("an Escape waits until it is released", () => {
  const decoder = new InputDecoder(BOTH);
  decoder.push("\x1b");
  expect([decoder.next(), decoder.holdsEscape]).toEqual([undefined, true]);
  decoder.releaseEscape();
  expect(decoder.next()).toEqual(messageOf(CHANNELS.keyboard, "Escape"));
});

test.each([
  ["\x1bO", ["Escape", "O", "A"]],
  ["\x1b[", ["Escape", "[", "A"]],
  ["\x1b[1;", ["A"]],
])("the unfinished sequence %j swallows no later key", (start, expected) => {
  const decoder = new InputDecoder(BOTH);
  decoder.push(start);
  expect([decoder.next(), decoder.holdsEscape]).toEqual([undefined, true]);
  decoder.releaseEscape();
  const keys = [decoder.next(), decoder.next()];
  decoder.push("A");
  keys.push(decoder.next());
  expect(keys.flatMap((key) => key?.value ?? [])).toEqual(expected);
});

test("typed keys edit the line, and Ctrl-D ends the input", () => {
  let shown = "";
  const events = decode(["\x7fa\xc3\xa9\x7f\x1b[Ab\rc\x04d"], {
    ...BOTH,
    echo: (bytes) => (shown += bytes),
  });
  expect(events.filter((event) => event.startsWith("["))).toEqual(["[ab]", "[c]"]);
  expect(shown).toBe("a\xc3\xa9\b \bb\nc");
});

test("where the chunks are cut makes no difference", () => {
  const byte = fc.constantFrom(..."a[OA1\r\n\x1b\xc3\xa9\xe2\x82\xf0");
  fc.assert(
    fc.property(
      fc.array(byte, { maxLength: 30 }),
      fc.constantFrom(LINES, BOTH),
      (bytes, options) => {
        expect(decode(bytes, options)).toEqual(decode([bytes.join("")], options));
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test("a line may be as long as the limit", () => {
  const longest = "x".repeat(LIMITS.maxLineBytes);
  expect(decode([longest, "\r", "\n"], LINES)[0].length).toBe(LIMITS.maxLineBytes + 2);
  expect(() => decode([longest, "x\n"], LINES)).toThrow(LINE_TOO_LONG);
});
