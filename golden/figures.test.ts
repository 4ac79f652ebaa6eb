/** At -O0, the numbers that the thesis reports, on programs of the same shape. */
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { loadCase } from "../verify/testing/cases.js";
import {
  LEVELS,
  build,
  compileCase,
  compileText,
  hasCompiler,
  simulate,
} from "../verify/testing/runs.js";

const FIGURE_4 = [
  "After init, Sig index 4, (size: 4) | [0] [1] [2] [3] (|)",
  "Sig index 11, (size: 7) | [4] [0] [6] [1] [8] [2] [3] (|)",
  "Sig index 18, (size: 7) | [4] [0] [6] [1] [8] [2] [3] (|)",
  "Sig index 26, (size: 8) | [4] [0] [6] [1] [22] [23] [24] [3] (|)",
  "Sig index 33, (size: 9) | [4] [0] [6] [1] 22 23 [30] [24] [3] (|)",
  "Sig index 40, (size: 9) | [4] [0] [6] [1] 22 23 [30] [24] [3] (|)",
  "Sig index 48, (size: 8) | [4] [0] [6] [1] [22] [23] [46] [3] (|)",
  "Sig index 55, (size: 9) | [4] [0] [6] [1] 22 23 [52] [46] [3] (|)",
  "Sig index 62, (size: 9) | [4] [0] [6] [1] 22 23 [52] [46] [3] (|)",
];

function reusedCells(output: string, kind: string) {
  return [...output.matchAll(new RegExp(`^reuse: (\\d+) ${kind}`, "gm"))].map((match) => match[1]);
}

describe("the signal list of Figure 4", () => {
  const golden = loadCase("golden/figures/mode-switch");
  const answers = golden.output.trimEnd().split("\n");
  const expected = answers.map((answer, step) => `${answer}\n${FIGURE_4[step]}\n`).join("");

  test("on the simulator", async () => {
    const run = await simulate(compileCase(golden, 0), golden.script(), { debugInfo: true });
    expect(run.output).toBe(expected);
  });

  test.runIf(hasCompiler)("in native code", async () => {
    const executable = await build(compileCase(golden, 0), { debugInfo: true });
    const inputFile = new URL("figures/mode-switch.in", import.meta.url);
    const { stdout } = await execa(executable, { inputFile, stripFinalNewline: false });
    expect(stdout).toBe(expected);
  });
});

test("three appends reuse list cells 12 times, as in Figure 8", async () => {
  const golden = loadCase("golden/figures/growing-list");
  const run = await simulate(compileCase(golden, 0), golden.script(), { debugMalloc: true });
  const cells = reusedCells(run.output, "data Cons");
  const timesReused = [...new Set(cells)].map((id) => cells.filter((cell) => cell === id).length);
  expect(timesReused).toEqual([3, 3, 3, 2, 1]);
  expect(run.counters.reuses).toBe(12);
});

describe.each(LEVELS)("stop at -O%i", (level) => {
  const stopping = (rest: string) => `
    fun entry _ =
      let source = random_int 1 :: ((fun _ -> const 1) |> wait console) in
      let _ = console_out_signal (stop (fun n -> n == 0) source) in
      ${rest}`;
  const run = (text: string) =>
    simulate(compileText(text, level), { events: [] }, { debugMalloc: true });

  test("needs no second cell when its signal is unique", async () => {
    const { output } = await run(stopping("0"));
    expect(output.match(/^alloc: \d+ signal/gm)).toHaveLength(1);
    // The optimiser may go further, and never build the first signal.
    if (level === 0) expect(reusedCells(output, "signal")).toHaveLength(1);
  });

  test("leaves a shared signal alone", async () => {
    const { output } = await run(stopping("console_out_signal source"));
    expect(output.match(/^alloc: \d+ signal/gm)).toHaveLength(2);
    expect(reusedCells(output, "signal")).toEqual([]);
  });
});
