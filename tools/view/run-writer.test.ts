import fc from "fast-check";
import { expect, test } from "vitest";
import { NO_SITE, packField, referenceIn, type Frame } from "./frame.js";
import { plainWriter, readerOf, scenesOf } from "./testing.js";

const MOMENT = { at: "step", step: 0, event: null, output: "", sent: [] } as const;

const field = fc.oneof(
  fc.integer({ min: -2e14, max: 2e14 }),
  fc.nat(3),
  fc.constantFrom("", "text \udcff", "1.5", "text \ufeff"),
);

const cell = fc.record({
  id: fc.oneof(fc.nat(12), fc.constant(1e14)),
  sort: fc.nat(2),
  count: fc.nat(2),
  site: fc.constant(NO_SITE),
  text: fc.constantFrom("", "é"),
  fields: fc.array(field, { maxLength: 3 }),
});

const frame = fc.record({
  cells: fc
    .uniqueArray(cell, { selector: ({ id }) => id })
    .map((cells) => cells.sort((left, right) => left.id - right.id)),
  signals: fc.array(fc.record({ number: fc.nat(2), cell: fc.nat(1), updated: fc.boolean() })),
  freeList: fc.array(fc.nat(2), { maxLength: 4 }),
  ran: fc.uniqueArray(fc.nat(500)).map((lines) => lines.sort((left, right) => left - right)),
  counters: fc.record({ allocs: fc.nat(), liveAtExit: fc.nat() }),
});

test("any frames come back as they were written", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(frame), async (frames) => {
      const writer = plainWriter();
      for (const each of frames) writer.add(MOMENT, each);
      expect((await scenesOf(writer)).map((scene) => scene.frame)).toEqual(frames);
    }),
    { seed: 1 },
  );
});

function countingFrame(step: number): Frame {
  const cells = Array.from({ length: 200 }, (_, id) => {
    return { id, sort: 0, count: 1, site: 3, text: "", fields: [id === 7 ? 2 * step : 0] };
  });
  return { cells, signals: [], freeList: [], ran: [], counters: { steps: step } };
}

test("a long run is stored as differences, and read in any order", async () => {
  const writer = plainWriter();
  for (let step = 0; step < 1000; step++) writer.add(MOMENT, countingFrame(step));
  const { chunks } = writer.finish("long");
  expect(chunks.length).toBeGreaterThan(2);
  expect(chunks.join("").length / 1000).toBeLessThan(50);

  const reader = readerOf(writer);
  for (const index of [999, 256, 255, 257, 257, 1, 600, 599]) {
    const scene = await reader.sceneAt(index);
    expect(scene?.frame).toEqual(countingFrame(index));
    expect(scene?.before).toEqual(countingFrame(index - 1));
  }
  expect(await reader.sceneAt(1000)).toBeUndefined();
});

test("only a reference is packed as one, and no number loses a digit", () => {
  expect(referenceIn(packField("#7"))).toBe(7);
  for (const other of ["7", "-7", "text #7"]) expect(referenceIn(packField(other))).toBeUndefined();
  expect(packField("9223372036854775807")).toBe("9223372036854775807");
  expect(packField("-0.0")).toBe("-0.0");
});

test("a long text keeps both its ends, and no half of a character", () => {
  const packed = String(packField(`text ${"😀".repeat(1000)}z`));
  expect(packed).toMatch(/^text (😀)+… \d+ more …(😀)+z$/u);
  expect(packed.length).toBeLessThan(500);
});
