import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findCompiler } from "../../cbackend/index.js";
import { compileText, simulate } from "../../verify/testing/runs.js";
import { scriptOfInput } from "../../src/events/script.js";
import { packageRoot } from "../../cbackend/package-root.js";
import { formatMilliseconds, formatRatio, type Row, type Suite } from "../suite.js";
import { invoke, rizzo, timeOf, type Invocation } from "../timing.js";

interface Workload {
  readonly name: string;
  readonly input: string;
}

/** The signal programs take a step for each empty line, and print their result at `show`. */
const SIGNAL_INPUT = `${"\n".repeat(1000)}show\n`;

const WORKLOADS: readonly Workload[] = [
  ...["lists", "trees"].map((name) => ({ name, input: "" })),
  ...["chain", "diamond", "sparse", "churn"].map((name) => ({ name, input: SIGNAL_INPUT })),
];

function timeWithOutput(invocation: Invocation, expected: string): number {
  return timeOf(() => {
    const output = invoke(invocation);
    if (output !== expected) {
      throw new Error(`${invocation.path} printed ${output}, not ${expected}`);
    }
  });
}

async function measureWorkload({ name, input }: Workload, scratch: string): Promise<Row> {
  const source = join(packageRoot(), "bench", "programs", `${name}.rizz`);
  const program = compileText(readFileSync(source, "utf8"), 2);
  const { output, instructions } = await simulate(program, scriptOfInput(input));
  const simulated = timeWithOutput({ ...rizzo("sim", source), input }, output);
  const row = {
    program: name,
    "IR instructions": instructions.toLocaleString("en"),
    simulator: formatMilliseconds(simulated),
    "million a second": (instructions / simulated / 1e6).toFixed(1),
  };
  if (!(await findCompiler())) return { ...row, native: "skipped: no C compiler" };

  const path = join(scratch, name);
  invoke(rizzo("build", source, "-o", path));
  const native = timeWithOutput({ path, input }, output);
  return {
    ...row,
    native: formatMilliseconds(native),
    "speed-up": formatRatio(simulated / native),
  };
}

export const backEndsSuite: Suite = {
  name: "back-ends",
  summary: "Native code against the simulator, at -O2. Times are medians, start-up included.",
  async measure(scratch) {
    const rows: Row[] = [];
    for (const workload of WORKLOADS) rows.push(await measureWorkload(workload, scratch));
    return rows;
  },
};
