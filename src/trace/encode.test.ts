import { expect, test } from "vitest";
import { encodeRecord, encodeStats } from "./encode.js";
import type { Counters } from "./trace.js";

const NAMES =
  "steps allocs frees reuses incs decs peakLive liveAtExit signalsCreated signalsVisited " +
  "peakSignals arrayAllocs arrayCopies maxRelease";
const entries = NAMES.split(" ").map((name, index) => [name, index]);
const counters = Object.fromEntries(entries.toReversed()) as Counters;
const countersText = JSON.stringify(Object.fromEntries(entries));

test("a snapshot's keys come in the declared order", () => {
  const line = encodeRecord({
    counters,
    signals: [{ updated: true, cell: 2, number: 1 }],
    cells: [{ fields: ["#1"], count: 1, tag: 0, name: "Box", kind: "data", id: 2 }],
    sent: [{ text: "a\n", port: 7 }],
    output: "\udcff",
    event: { value: "5", channel: 2 },
    step: 1,
    at: "step",
  });
  expect(line).toBe(
    '{"at":"step","step":1,"event":{"channel":2,"value":"5"},"output":"\\udcff",' +
      '"sent":[{"port":7,"text":"a\\n"}],' +
      '"cells":[{"id":2,"kind":"data","name":"Box","tag":0,"count":1,"fields":["#1"]}],' +
      `"signals":[{"number":1,"cell":2,"updated":true}],"counters":${countersText}}`,
  );
});

test("an error's place loses what a span adds to it", () => {
  const span = { start: 0, end: 4, column: 3, line: 2, file: "a.rizz" };
  const error = { message: "no", place: span };
  expect(encodeRecord({ counters, sent: [], output: "", error, status: 1, at: "exit" })).toBe(
    '{"at":"exit","status":1,"error":{"place":{"file":"a.rizz","line":2,"column":3},' +
      `"message":"no"},"output":"","sent":[],"counters":${countersText}}`,
  );
});

test.each([
  [0, 0, "0.0"],
  [1, 3, "0.25"],
  [2, 0, "1.0"],
])("%i reuses and %i allocations are an efficiency of %s", (reuses, allocs, text) => {
  const line = encodeStats({ ...counters, reuses, allocs });
  expect(line.endsWith(`,"reuseEfficiency":${text}}`)).toBe(true);
  expect(JSON.parse(line)).toMatchObject({ reuses, allocs });
});
