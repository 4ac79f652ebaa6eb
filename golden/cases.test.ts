import { describe, expect, test, vi } from "vitest";
import { checkStandardLibrary } from "../src/cli/library.js";
import { compileProgram } from "../src/pipeline.js";
import { formatRuntimeError } from "../src/trace/runtime-error.js";
import { checkProgram } from "../src/types/check.js";
import { typedProgram } from "../src/types/testing.js";
import { bytesToText } from "../src/values/bytes.js";
import { findCases, type GoldenCase } from "./cases.js";
import { compareAll, describeComparison } from "./compare/index.js";
import { LEVELS, buildAll, hasCompiler, simulate, type Level } from "./testing.js";

// One case compiles C while another is simulated.
// The largest cases hold up the one beside them, which must not look like a hang.
vi.setConfig({ maxConcurrency: 2, testTimeout: 280_000 });

const cases = findCases();
const accepted = cases.filter((each) => each.rejectedAtLine === undefined);
const rejected = cases.filter((each) => each.rejectedAtLine !== undefined);

/** With a C compiler, the run that is returned is one on which all the runners agree. */
async function run({ source, disabled, script: scriptFor }: GoldenCase, level: Level) {
  const typed = typedProgram(source.text, source.path);
  const program = compileProgram(typed, { level, disabled, check: true });
  const script = scriptFor(program);
  if (!hasCompiler) return simulate(program, script);

  const comparison = await compareAll({ typed, program, script, ...(await buildAll(program)) });
  if (comparison.kind === "difference") throw new Error(describeComparison(comparison));
  return { ...comparison.run, output: bytesToText(comparison.run.output) };
}

describe.each(LEVELS)("at -O%i", (level) => {
  for (const golden of accepted) {
    test.concurrent(golden.name, async () => {
      const { output, status, error, counters } = await run(golden, level);
      expect(output).toBe(golden.output);
      if (golden.errorText === "") expect(error).toBeUndefined();
      else expect(error && formatRuntimeError(error)).toContain(golden.errorText);
      expect(status).toBe(golden.status);
      if (!error) expect(counters.liveAtExit).toBe(0);
    });
  }
});

describe("rejected", () => {
  const library = checkStandardLibrary();
  for (const { name, source, rejectedAtLine, errorText } of rejected) {
    test(name, () => {
      const { diagnostics, program } = checkProgram([source], library, { needsEntry: true });
      const errors = diagnostics.filter(({ severity }) => severity === "error");
      expect(program).toBeUndefined();
      expect(errors[0].span).toMatchObject({ file: source.path, line: rejectedAtLine });
      // Not the rendered error, in which the quoted source could supply the text.
      expect(`${errors[0].message}\n${errors[0].hint ?? ""}`).toContain(errorText);
    });
  }
});
