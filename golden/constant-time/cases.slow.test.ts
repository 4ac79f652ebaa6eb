/** The golden cases in constant-time mode. Only a few are built: see `native.slow.test.ts`. */
import { describe, expect, test } from "vitest";
import { printProgram } from "../../src/ir/print.js";
import { loadIr } from "../../src/ir/text/load.js";
import { loadCase } from "../../verify/testing/cases.js";
import { LEVELS, simulate } from "../../verify/testing/runs.js";
import { CASES, checkCase, compile } from "./cases.js";
import { agreedRun } from "./testing.js";

const ALSO_NATIVE = /wide-cells|found\/shape-|library\/switching|signals\/(sync|switch-to-clock)$/;

describe.each(LEVELS)("at -O%i", (level) => {
  test.each(CASES)("$name", (golden) =>
    checkCase(golden, level, ALSO_NATIVE.test(golden.name) ? agreedRun : simulate),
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
