/** A library prints what the simulator prints. `RIZZO_STRIDE=1` runs every golden. */
import { expect, test } from "vitest";
import { compileProgram } from "../../src/pipeline.js";
import { formatPlace } from "../../src/support/diagnostics/diagnostic.js";
import { typedProgram } from "../../src/types/testing.js";
import { findCases, isDeep, sampleOf } from "../../verify/testing/cases.js";
import { simulate } from "../../verify/testing/runs.js";
import { compiler } from "../testing.js";
import { emitLibrary } from "./index.js";
import { runScript } from "./testing.js";

const MODES = [
  { level: 2, memory: "eager" },
  { level: 2, memory: "constant-time" },
  { level: 0, memory: "eager" },
] as const;
const REFUSAL = /which a library does not have|a library cannot/;

const goldens = findCases().filter((each) => each.rejectedAtLine === undefined && !isDeep(each));
const CASES = sampleOf(goldens, 12).map((golden, index) => ({
  golden,
  name: golden.name,
  ...MODES[index % MODES.length],
}));

test.runIf(compiler).for(CASES)(
  "$name, -O$level, $memory",
  async ({ golden, level, memory }, { skip }) => {
    const { source, disabled } = golden;
    const program = compileProgram(typedProgram(source.text, source.path), {
      level,
      memory,
      disabled,
    });
    try {
      emitLibrary(program, { prefix: "app", headerName: "app.h", folder: "." });
    } catch (error) {
      if (!(error instanceof Error && REFUSAL.test(error.message))) throw error;
      skip(error.message);
    }
    const script = golden.script(program);
    const { output, error } = await simulate(program, script);
    expect(await runScript(program, script)).toEqual({
      status: 0,
      stdout: output,
      stderr: error ? `${formatPlace(error.place)}: ${error.message}` : "",
    });
  },
);
