import { describe, expect, test } from "vitest";
import { scriptOfInput } from "../../src/events/script.js";
import type { Snapshot, TracedCell } from "../../src/trace/trace.js";
import { loadCase } from "../testing/cases.js";
import { compileCase, traceOf } from "../testing/runs.js";
import { compareRecords } from "./records.js";

const program = compileCase(loadCase("golden/heaps/last-line"), 0);
const records = await traceOf(program, scriptOfInput("one\n"));
const step = records[1] as Snapshot;
const exit = records[records.length - 1];
const [signal] = step.signals;

function withSignalCell(change: Partial<TracedCell>): Snapshot {
  const cells = step.cells.map((cell) => (cell.id === signal.cell ? { ...cell, ...change } : cell));
  return { ...step, cells };
}

test("equal records have no mismatch", () => {
  for (const record of records) {
    expect(compareRecords(structuredClone(record), record)).toBeUndefined();
  }
});

describe("a mismatch names", () => {
  test("a count that is off by one", () => {
    expect(compareRecords(withSignalCell({ count: 2 }), step)).toMatchObject({
      subject: expect.stringContaining(`the count of cell #${signal.cell} (signal`),
      values: { native: "2", simulator: "1" },
      cell: signal.cell,
    });
  });

  test("a field", () => {
    const head = step.cells.find((cell) => cell.id === signal.cell)?.fields[0] ?? "";
    expect(compareRecords(withSignalCell({ fields: [head, "#99"] }), step)).toMatchObject({
      cell: signal.cell,
      field: 1,
      values: { native: "#99" },
    });
  });

  test.each([0, step.cells.length - 1])("cell %i, which one heap lacks", (index) => {
    const lacking = { ...step, cells: step.cells.toSpliced(index, 1) };
    const cell = step.cells[index].id;
    expect(compareRecords(lacking, step)).toMatchObject({ cell, values: { native: "not live" } });
    expect(compareRecords(step, lacking)).toMatchObject({
      cell,
      values: { simulator: "not live" },
    });
  });

  test.each<[string, Partial<Snapshot>]>([
    ["position 0 of the signal list", { signals: [{ ...signal, updated: !signal.updated }] }],
    ["position 1 of the signal list", { signals: [signal, signal] }],
    ["the event", { event: { channel: 0, value: "other" } }],
    ["the output", { output: "other\n" }],
    ["what was sent to ports", { sent: [{ port: 1, text: "x" }] }],
    ["the counter incs", { counters: { ...step.counters, incs: step.counters.incs + 1 } }],
  ])("%s", (subject, change) => {
    expect(compareRecords({ ...step, ...change }, step)?.subject).toBe(subject);
  });

  test("a run that ends early", () => {
    expect(compareRecords(exit, step)?.values).toEqual({
      native: "exits",
      simulator: "finishes step 1",
    });
  });
});
