/** Corollary 2 of Lam and Parreaux: with its free list drained, the heap is the eager mode's. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseScript, type EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { MAX_CELL_WORDS } from "../../src/ir/memory.js";
import { compileProgram } from "../../src/pipeline.js";
import type { Snapshot } from "../../src/trace/trace.js";
import { standardLibrary, typedProgram } from "../../src/types/testing.js";
import { generateCase } from "../generator/index.js";
import { LEVELS, traceOf } from "../testing.js";
import { Describer, drain } from "./drained.js";

const RUNS = { numRuns: 12, seed: 2024, endOnFailure: true };

function generate(seed: number) {
  const { source, events } = generateCase(seed, standardLibrary(), { focus: "reactive" });
  return { typed: typedProgram(source), script: parseScript({ path: "events", text: events }) };
}

/** Gives how many cells waited on the free list, over all snapshots. */
async function expectSameHeaps(eager: Program, lazy: Program, script: EventScript) {
  const describer = new Describer();
  const observe = async (program: Program) => {
    const records = await traceOf(program, script);
    const snapshots = records.filter((record): record is Snapshot => record.at !== "exit");
    return {
      heaps: snapshots.map((snapshot) => describer.describe(drain(snapshot))),
      signals: snapshots.map(({ signals }) => signals.map((each) => [each.number, each.updated])),
      output: records.map(({ output }) => output),
      waiting: snapshots.flatMap(({ freeList = [] }) => freeList).length,
    };
  };
  const [expected, actual] = [await observe(eager), await observe(lazy)];
  expect({ ...actual, waiting: 0 }).toEqual(expected);
  return actual.waiting;
}

test("draining gives the eager mode's data and counts after every step", async () => {
  let waiting = 0;
  const property = fc.asyncProperty(fc.nat(), fc.constantFrom(...LEVELS), async (seed, level) => {
    const { typed, script } = generate(seed);
    const eager = compileProgram(typed, { level });
    const lazy = compileProgram(typed, {
      level,
      memory: "constant-time",
      cellWords: MAX_CELL_WORDS,
    });
    waiting += await expectSameHeaps(eager, lazy, script);
  });
  await fc.assert(property, RUNS);
  expect(waiting).toBeGreaterThan(0);
}, 120_000);

test("the same holds of segments, against the split program freed eagerly", async () => {
  let waiting = 0;
  const sizes = fc.integer({ min: 2, max: 3 });
  const property = fc.asyncProperty(fc.nat(), sizes, async (seed, cellWords) => {
    const { typed, script } = generate(seed);
    // Without a pool, a cell could not be reused at another size.
    const options = { level: 2, disabled: ["reuse"], memory: "constant-time", cellWords } as const;
    const lazy = compileProgram(typed, options);
    waiting += await expectSameHeaps({ ...lazy, pool: undefined }, lazy, script);
  });
  await fc.assert(property, RUNS);
  expect(waiting).toBeGreaterThan(0);
}, 120_000);
