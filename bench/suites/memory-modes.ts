/** The functional benchmarks with constant-time memory management, against the eager mode. */
import { readFileSync } from "node:fs";
import { buildExecutable, findCompiler } from "../../cbackend/index.js";
import { cellBytesOf } from "../../src/ir/memory.js";
import { compileProgram, type CompileOptions } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { formatMebibytes, geometricMean } from "../peers/comparison.js";
import { bestCosts, buildMeter, NO_C_COMPILER, type Cost } from "../peers/meter.js";
import { benchPath, chosenWorkloads } from "../peers/workloads.js";
import { formatMilliseconds, type Row, type Suite } from "../suite.js";
import { invoke } from "../timing.js";
import { FUNCTIONAL_WORKLOADS } from "./functional.js";

const ROUNDS = 3;
const MEASURED_WORDS = [2, 3, 4, 5, 7];

interface Result extends Cost {
  readonly cellBytes: number;
  /** Its processor time over the eager mode's. */
  readonly ratio: number;
}

interface Measured {
  readonly name: string;
  readonly eager: Cost;
  readonly lazy: readonly Result[];
}

/** A size that is undefined is the pipeline's choice. Gives nothing if there is no C compiler. */
async function measureSizes(
  sizes: readonly (number | undefined)[],
  scratch: string,
): Promise<Measured[] | undefined> {
  const [compiler, meter] = [await findCompiler(), await buildMeter(scratch)];
  if (!compiler || !meter) return undefined;
  const configurations: CompileOptions[] = [
    { level: 2 },
    ...sizes.map((cellWords) => ({ level: 2, memory: "constant-time", cellWords }) as const),
  ];
  const measured: Measured[] = [];
  for (const { name, size } of chosenWorkloads(FUNCTIONAL_WORKLOADS)) {
    const typed = typedProgram(readFileSync(benchPath("functional", `${name}.rizz`), "utf8"));
    const programs = configurations.map((options) => compileProgram(typed, options));
    const paths: string[] = [];
    for (const program of programs) paths.push(await buildExecutable(program, {}, compiler));
    const input = `${size}\n`;
    const expected = invoke({ path: paths[0], input });
    const trials = paths.map((path) => ({ path, label: name, input, expected }));
    const [eager, ...costs] = bestCosts(meter, trials, ROUNDS);
    const lazy = costs.map((cost, index): Result => {
      const cellBytes = cellBytesOf(programs[index + 1].pool!);
      return { ...cost, cellBytes, ratio: cost.processorSeconds / eager.processorSeconds };
    });
    measured.push({ name, eager, lazy });
  }
  return measured;
}

function meanRatio(measured: readonly Measured[], column: number): string {
  return geometricMean(measured.map(({ lazy }) => lazy[column].ratio)).toFixed(2);
}

export const memoryModesSuite: Suite = {
  name: "memory-modes",
  summary:
    "The functional benchmarks in both memory modes: the least processor time of interleaved " +
    "runs, and peak resident memory.",
  async measure(scratch) {
    const measured = await measureSizes([undefined], scratch);
    if (!measured) return NO_C_COMPILER;
    const rows = measured.map(({ name, eager, lazy: [lazy] }): Row => {
      return {
        program: name,
        cell: `${lazy.cellBytes} B`,
        eager: formatMilliseconds(eager.processorSeconds),
        "constant-time": formatMilliseconds(lazy.processorSeconds),
        ratio: lazy.ratio.toFixed(2),
        "eager memory": formatMebibytes(eager.bytes),
        "constant-time memory": formatMebibytes(lazy.bytes),
      };
    });
    return [...rows, { program: "geometric mean", ratio: meanRatio(measured, 0) }];
  },
};

export const cellSizesSuite: Suite = {
  name: "cell-sizes",
  summary:
    "Constant-time mode at each cell size, and at the size that the pipeline chooses: the least " +
    "processor time of interleaved runs, over the eager mode's.",
  async measure(scratch) {
    const measured = await measureSizes([...MEASURED_WORDS, undefined], scratch);
    if (!measured) return NO_C_COMPILER;
    const headings = MEASURED_WORDS.map((cellWords) => `${cellBytesOf({ cellWords })} B`);
    const cells = (cellAt: (column: number) => string): Row =>
      Object.fromEntries([...headings, "chosen"].map((heading, at) => [heading, cellAt(at)]));
    const rows = measured.map(({ name, lazy }): Row => {
      const ratios = cells((column) => lazy[column].ratio.toFixed(2));
      return { program: name, ...ratios, "which is": `${lazy[headings.length].cellBytes} B` };
    });
    return [...rows, { program: "geometric mean", ...cells((at) => meanRatio(measured, at)) }];
  },
};
