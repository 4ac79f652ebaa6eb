/** The tests of the golden cases that compile, with eager freeing. */
import { describe, test, vi } from "vitest";
import { compileProgram } from "../src/pipeline.js";
import { typedProgram } from "../src/types/testing.js";
import { bytesToText } from "../src/support/values/bytes.js";
import type { GoldenCase } from "../verify/testing/cases.js";
import { compareAll, describeComparison } from "../verify/compare/index.js";
import {
  buildAll,
  hasCompiler,
  simulate,
  type CaseRun,
  type Level,
} from "../verify/testing/runs.js";
import { assertPasses } from "./verdict.js";

/** With a C compiler, the run that is returned is one on which all the runners agree. */
async function run(
  { source, disabled, script: scriptFor }: GoldenCase,
  level: Level,
): Promise<CaseRun> {
  const typed = typedProgram(source.text, source.path);
  const program = compileProgram(typed, { level, disabled, check: true });
  const script = scriptFor(program);
  if (!hasCompiler) return simulate(program, script);

  const comparison = await compareAll({ typed, program, script, ...(await buildAll(program)) });
  if (comparison.kind === "difference") throw new Error(describeComparison(comparison));
  return { ...comparison.run, output: bytesToText(comparison.run.output) };
}

export function testAccepted(accepted: readonly GoldenCase[], levels: readonly Level[]): void {
  // One case compiles C while another is simulated.
  vi.setConfig({ maxConcurrency: 2 });

  describe.each(levels)("at -O%i", (level) => {
    for (const golden of accepted) {
      test.concurrent(golden.name, async () => {
        assertPasses(golden, await run(golden, level));
      });
    }
  });
}
