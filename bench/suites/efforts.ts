/** What the shorter build of a large program costs when it runs. */
import { readFileSync } from "node:fs";
import { buildExecutable, findCompiler, type NativeOptions } from "../../cbackend/index.js";
import { compileProgram } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { geometricMean } from "../peers/comparison.js";
import { bestCosts, buildMeter, NO_C_COMPILER } from "../peers/meter.js";
import { benchPath, chosenWorkloads } from "../peers/workloads.js";
import { ballast } from "../shapes.js";
import type { Row, Suite } from "../suite.js";
import { invoke } from "../timing.js";
import { FUNCTIONAL_WORKLOADS } from "./functional.js";

const ROUNDS = 5;
const BALLAST_LINES = 350;

export const effortsSuite: Suite = {
  name: "efforts",
  summary:
    `The functional benchmarks beside ${BALLAST_LINES} lines of other code, from run and ` +
    "from build: the least processor time of interleaved runs, over the program's alone.",
  async measure(scratch) {
    const [compiler, meter] = [await findCompiler(), await buildMeter(scratch)];
    if (!compiler || !meter) return NO_C_COMPILER;
    const build = (source: string, options: NativeOptions = {}): Promise<string> =>
      buildExecutable(compileProgram(typedProgram(source), { level: 2 }), options, compiler);

    const measured: { program: string; usual: number; full: number }[] = [];
    for (const { name, size } of chosenWorkloads(FUNCTIONAL_WORKLOADS)) {
      const source = readFileSync(benchPath("functional", `${name}.rizz`), "utf8");
      const large = ballast(BALLAST_LINES) + source;
      const paths = [
        await build(source),
        await build(large),
        await build(large, { fullEffort: true }),
      ];
      const input = `${size}\n`;
      const expected = invoke({ path: paths[0], input });
      const trials = paths.map((path) => ({ path, label: name, input, expected }));
      const [alone, usual, full] = bestCosts(meter, trials, ROUNDS).map(
        (cost) => cost.processorSeconds,
      );
      measured.push({ program: name, usual: usual / alone, full: full / alone });
    }
    const mean = {
      program: "geometric mean",
      usual: geometricMean(measured.map(({ usual }) => usual)),
      full: geometricMean(measured.map(({ full }) => full)),
    };
    return [...measured, mean].map(({ program, usual, full }): Row => {
      return { program, "rizzo run": usual.toFixed(2), "rizzo build": full.toFixed(2) };
    });
  },
};
