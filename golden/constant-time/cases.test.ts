/** The golden cases in constant-time mode, with cells so small that most constructors are split. */
import { describe, expect, test } from "vitest";
import { MIN_CELL_WORDS } from "../../src/ir/memory.js";
import { printProgram } from "../../src/ir/print.js";
import { loadIr } from "../../src/ir/text/load.js";
import { compileProgram, type CompileOptions } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { findCases, loadCase, type GoldenCase } from "../cases.js";
import { LEVELS, simulate } from "../testing.js";
import { agreedRun } from "./testing.js";

/** These take seconds each, and differ from the others only in their depth. */
const LONG = /stack-overflow|deep|long-chain/;
const ALSO_NATIVE = /wide-cells|found\/shape-|library\/switching|signals\/(sync|switch-to-clock)$/;

const cases = findCases(["golden"]).filter(
  ({ name, rejectedAtLine }) => rejectedAtLine === undefined && !LONG.test(name),
);

function compile({ source, disabled }: GoldenCase, options: CompileOptions) {
  const typed = typedProgram(source.text, source.path);
  return compileProgram(typed, { memory: "constant-time", check: true, disabled, ...options });
}

describe.each(LEVELS)("at -O%i", (level) => {
  test.each(cases)(
    "$name",
    async (golden) => {
      const program = compile(golden, { level, cellWords: MIN_CELL_WORDS });
      const script = golden.script(program);
      const run = ALSO_NATIVE.test(golden.name) ? agreedRun : simulate;
      const { output, status, error, counters } = await run(program, script);
      expect({ output, status }).toEqual({ output: golden.output, status: golden.status });
      expect(error?.message ?? "").not.toMatch(/^(use after free|double free|leak|wrong shape)/);
      if (!error) expect(counters.liveAtExit).toBe(0);
    },
    120_000,
  );
});

describe("printed IR", () => {
  const golden = loadCase("golden/constant-time/wide-cells");
  const program = compile(golden, { level: 2, heapLimit: 65536 });
  const text = printProgram(program);

  test("keeps the mode, the size and the limit", async () => {
    expect(text).toContain("\nmemory constant-time words 5 limit 65536\n");
    const reread = loadIr({ path: "printed.rcir", text });
    const script = golden.script();
    expect(printProgram(reread)).toBe(text);
    expect((await simulate(reread, script)).counters).toEqual(
      (await simulate(program, script)).counters,
    );
  });

  test("is refused if a cell would not fit", () => {
    const shrunk = { path: "printed.rcir", text: text.replace("words 5", "words 4") };
    expect(() => loadIr(shrunk)).toThrow(/more fields than a cell's 4|more than 4 parameters/);
  });
});
