/** Corollary 2 of Lam and Parreaux: with its free list drained, the heap is the eager mode's. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseScript, type EventScript } from "../../src/events/script.js";
import type { Program, Variable } from "../../src/ir/ir.js";
import { MAX_CELL_WORDS } from "../../src/ir/memory.js";
import { flatMapInstructions, mapBodies } from "../../src/ir/rewrite.js";
import { isLetOf } from "../../src/ir/walk.js";
import { compileProgram } from "../../src/pipeline.js";
import type { Snapshot, TraceRecord } from "../../src/trace/trace.js";
import { standardLibrary, typedProgram } from "../../src/types/testing.js";
import { generateCase } from "../../verify/generator/index.js";
import { LEVELS, simulate } from "../../verify/testing/runs.js";
import { Describer, drain } from "./drained.js";

const RUNS = { numRuns: 12, seed: 2024, endOnFailure: true };

function generate(seed: number) {
  const { source, events } = generateCase(seed, standardLibrary(), { focus: "reactive" });
  return { typed: typedProgram(source), script: parseScript({ path: "events", text: events }) };
}

/**
 * Leaks the signal of each output. What a finished output lets go of depends on the mode, since
 * only a pool marks the cells that hold no signal.
 */
function holdingOutputs(program: Program) {
  return mapBodies(program, ({ body }) =>
    flatMapInstructions(body, (instruction) => {
      const isOutput =
        isLetOf(instruction, "primitive") && /^output_to|^retain/.test(instruction.value.name);
      if (!isOutput) return [instruction];
      const variable = instruction.value.args[0] as Variable;
      return [{ kind: "inc", variable, place: instruction.place }, instruction];
    }),
  );
}

async function snapshotsOf(program: Program, script: EventScript) {
  const snapshots: Snapshot[] = [];
  const onRecord = (record: TraceRecord) => record.at !== "exit" && snapshots.push(record);
  await simulate(holdingOutputs(program), script, { onRecord }).catch((error) => {
    expect(error.message).toMatch(/leak/);
  });
  return snapshots;
}

/** Gives how many cells waited on the free list, over all snapshots. */
async function expectSameHeaps(eager: Program, lazy: Program, script: EventScript) {
  const describer = new Describer();
  const observe = async (program: Program) => {
    const snapshots = await snapshotsOf(program, script);
    return {
      heaps: snapshots.map((snapshot) => describer.describe(drain(snapshot))),
      signals: snapshots.map(({ signals }) => signals.map((each) => [each.number, each.updated])),
      output: snapshots.map(({ output }) => output),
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
});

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
});
