/** The counter example, left running: it switches signals all the while and must not grow. */
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../verify/testing/scratch-folder.js";
import { parseScript } from "../src/events/script.js";
import { loadCase } from "../verify/testing/cases.js";
import { LEVELS, build, compileCase, hasCompiler, simulate } from "../verify/testing/runs.js";

const STEPS_PER_ROUND = 100;
/** 96 ticks and 4 lines, which leave the counter 96 + 4 higher. */
const ROUND = "advance 96000\nconsole 4\nconsole negate\nconsole negate\nconsole other\n";

const counter = loadCase("examples/counter");
const hasValgrind = !(await execa("valgrind", ["--version"], { reject: false })).failed;

function scriptText(steps: number) {
  return `${ROUND.repeat(steps / STEPS_PER_ROUND)}console show\n`;
}

describe.each(LEVELS)("200,000 steps at -O%i", (level) => {
  const program = compileCase(counter, level);
  const run = (steps: number) =>
    simulate(program, parseScript({ path: "long.events", text: scriptText(steps) }));

  test("need no more cells or signals than 1,000 do", async () => {
    const [short, long] = [await run(1_000), await run(200_000)];
    expect(long.output).toMatch(/\n200000\n$/);
    expect(long.counters).toMatchObject({
      steps: 200_001,
      peakLive: short.counters.peakLive,
      peakSignals: short.counters.peakSignals,
      liveAtExit: 0,
    });
  });

  test.runIf(hasCompiler && hasValgrind)("leave Valgrind nothing to report", async () => {
    const script = scratchFolder().write("long.events", scriptText(200_000));
    const executable = await build(program, {});
    const checks = ["--leak-check=full", "--errors-for-leak-kinds=all", "--error-exitcode=99"];
    const { stdout, stderr } = await execa("valgrind", [...checks, executable, "--events", script]);
    expect(stdout).toMatch(/\n200000$/);
    expect(stderr).toContain("in use at exit: 0 bytes in 0 blocks");
    expect(stderr).toContain("ERROR SUMMARY: 0 errors");
  });
});
