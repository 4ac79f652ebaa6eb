import { describe, expect, it } from "vitest";
import { loadCase } from "../../../verify/testing/cases.js";
import { compileProgram } from "../../../src/pipeline.js";
import { typedProgram } from "../../../src/types/testing.js";
import { bytesToText } from "../../../src/support/values/bytes.js";
import { liveCells } from "../../heap/heap.js";
import { traceCell } from "../../reports/trace.js";
import { listSignals } from "../../signals/list.js";
import { holdingOf } from "../inspect/holders.js";
import { historyOf } from "./search.js";
import { Timeline } from "./timeline.js";

const TIGHT_LIMITS = { words: 100_000, count: 5, spacing: 7 };
const CASES = [
  "examples/counter",
  "golden/arrays/signal-state",
  "golden/signals/switch-to-live",
  "golden/signals/shared-later",
  "golden/signals/keys-and-ports",
];

function fingerprint({ state, position }: Timeline) {
  const signals = listSignals(state.signals).map(({ number, updatedIn }) => [number, updatedIn]);
  const cells = liveCells(state).map(traceCell);
  return JSON.stringify([
    position.time,
    position.effectCount,
    state.op?.owner,
    state.counters,
    cells,
    signals,
  ]);
}

describe.each(CASES.flatMap((name) => [0, 2].map((level) => ({ name, level: level as 0 | 2 }))))(
  "$name at -O$level",
  ({ name, level }) => {
    const golden = loadCase(name);
    const program = compileProgram(typedProgram(golden.source.text), { level });
    const script = golden.script(program);

    it("is the same at a time however it gets there, and writes its output once", () => {
      let output = "";
      const write = (bytes: string, port?: number) => (output += port === undefined ? bytes : "");
      const timeline = new Timeline(program, { script, limits: TIGHT_LIMITS, write });
      const seen = [fingerprint(timeline)];
      while (timeline.advance()) seen.push(fingerprint(timeline));
      for (let jump = 1; jump <= 60; jump++) {
        const time = (jump * jump * 7919) % seen.length;
        timeline.seek(time);
        expect(fingerprint(timeline)).toBe(seen[time]);
      }
      timeline.seek(seen.length - 1);
      expect(timeline.state.status).toBe(golden.status);
      expect(bytesToText(output)).toBe(golden.output);
      expect(timeline.checkpoints.all.length).toBeLessThanOrEqual(TIGHT_LIMITS.count);
    });

    it("finds as many holders as each cell's count", () => {
      const timeline = new Timeline(program, { script, write: () => undefined });
      const wrong: string[] = [];
      while (timeline.advance()) {
        for (const cell of timeline.time % 11 === 0 ? liveCells(timeline.state) : []) {
          const { length } = holdingOf(timeline.state, cell).holders;
          if (length !== cell.count) {
            wrong.push(`#${cell.id} at ${timeline.time}: ${length} of ${cell.count}`);
          }
        }
      }
      expect(timeline.time).toBeGreaterThan(50);
      expect(wrong).toEqual([]);
    });
  },
);

describe("a long run with a large heap", () => {
  it("goes back with a short replay, in bounded memory", () => {
    const source = `fun grow n xs = if n == 0 then xs else grow (n - 1) (n :: xs)
fun spin n = if n == 0 then 0 else spin (n - 1)
fun entry _ = let xs = grow 25000 [] in spin 400000 + list_length xs`;
    const limits = { words: 2 ** 21, count: 64, spacing: 20_000 };
    const timeline = new Timeline(compileProgram(typedProgram(source), { level: 0 }), {
      limits,
      write: () => undefined,
    });
    while (timeline.time < 1_000_000 && timeline.advance());
    expect(timeline.state.counters.liveAtExit).toBeGreaterThan(20_000);
    expect(timeline.checkpoints.words).toBeLessThanOrEqual(limits.words);

    timeline.seek(999_999);
    expect(timeline.time).toBe(999_999);
    expect(timeline.movesMade - 1_000_000).toBeLessThan(100_000);
    expect(historyOf(timeline, 500).lines()).toHaveLength(2);
    expect(timeline.time).toBe(999_999);
  });
});
