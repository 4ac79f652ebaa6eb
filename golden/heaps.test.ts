/** Stored traces and IR at -O0. After a deliberate change, run with `--update` and read them. */
import { describe, expect, test } from "vitest";
import { STAGE_NAMES, printStage } from "../src/pipeline.js";
import { encodeRecord } from "../src/trace/encode.js";
import { TRACE_HEADER } from "../src/trace/trace.js";
import { typedProgram } from "../src/types/testing.js";
import { findCases } from "../verify/testing/cases.js";
import { compileCase, traceOf } from "../verify/testing/runs.js";

describe.each(findCases(["golden/heaps"]))("$name", (golden) => {
  test("has the stored trace", async () => {
    const records = await traceOf(compileCase(golden, 0), golden.script());
    const lines = [JSON.stringify(TRACE_HEADER), ...records.map(encodeRecord)];
    await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot(`../${golden.name}.trace.jsonl`);
  });

  test("has the stored IR", async () => {
    const typed = typedProgram(golden.source.text, golden.source.path);
    const printed = printStage(typed, { level: 0 }, STAGE_NAMES[STAGE_NAMES.length - 1], false);
    await expect(printed).toMatchFileSnapshot(`../${golden.name}.ir`);
  });
});
