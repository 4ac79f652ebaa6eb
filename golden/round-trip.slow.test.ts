/** Printed IR reads back as a program that prints the same and runs the same. */
import { describe, expect, test } from "vitest";
import { printProgram } from "../src/ir/print.js";
import { loadIr } from "../src/ir/text/load.js";
import { compileProgram } from "../src/pipeline.js";
import { typedProgram } from "../src/types/testing.js";
import { findCases, sampleOf } from "../verify/testing/cases.js";
import { LEVELS, simulate } from "../verify/testing/runs.js";

/** These are short, and between them use every kind of shape and every step mode. */
const ALSO_RUN = /^golden\/(heaps|library)\/|switch|sync|clocks/;

const cases = sampleOf(
  findCases().filter((golden) => golden.rejectedAtLine === undefined),
  2,
);

describe.each(cases)("$name", (golden) => {
  test.each(LEVELS)("reads back at -O%i", async (level) => {
    const program = compileProgram(typedProgram(golden.source.text, golden.source.path), { level });
    const text = printProgram(program);
    const reread = loadIr({ path: "printed.rcir", text });
    expect(printProgram(reread)).toBe(text);

    if (!ALSO_RUN.test(golden.name)) return;
    const script = golden.script(program);
    const { output, status, counters } = await simulate(program, script);
    expect(await simulate(reread, script)).toMatchObject({ output, status, counters });
  });
});
