/** The golden cases in constant-time mode, with cells so small that most constructors are split. */
import { expect } from "vitest";
import type { Program } from "../../src/ir/ir.js";
import { MIN_CELL_WORDS } from "../../src/ir/memory.js";
import { compileProgram, type CompileOptions } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { findCases, isDeep, type GoldenCase } from "../../verify/testing/cases.js";
import type { Level } from "../../verify/testing/runs.js";
import type { agreedRun } from "./testing.js";

export const CASES = findCases(["golden"]).filter(
  (each) => each.rejectedAtLine === undefined && !isDeep(each),
);

export function compile({ source, disabled }: GoldenCase, options: CompileOptions): Program {
  const typed = typedProgram(source.text, source.path);
  return compileProgram(typed, { memory: "constant-time", check: true, disabled, ...options });
}

export async function checkCase(
  golden: GoldenCase,
  level: Level,
  run: typeof agreedRun,
): Promise<void> {
  const program = compile(golden, { level, cellWords: MIN_CELL_WORDS });
  const { output, status, error, counters } = await run(program, golden.script(program));
  expect({ output, status }).toEqual({ output: golden.output, status: golden.status });
  expect(error?.message ?? "").not.toMatch(/^(use after free|double free|leak|wrong shape)/);
  if (!error) expect(counters.liveAtExit).toBe(0);
}
