import { compare, comparisonCells, meanRatioCells, type Comparison } from "../peers/comparison.js";
import { buildMeter, NO_C_COMPILER, type Meter } from "../peers/meter.js";
import { CPP, HASKELL, OCAML } from "../peers/toolchains.js";
import { benchPath, chosenWorkloads } from "../peers/workloads.js";
import { formatMilliseconds, type Row, type Suite } from "../suite.js";
import { invoke, rizzo, type Invocation } from "../timing.js";

/** Every version reads its size from standard input, so that no compiler folds the work away. */
interface Workload {
  readonly name: string;
  readonly size: number;
  readonly simulatedSize: number;
}

export const FUNCTIONAL_WORKLOADS: readonly Workload[] = [
  { name: "rbtree", size: 2_000_000, simulatedSize: 20_000 },
  { name: "rbtree-shared", size: 700_000, simulatedSize: 10_000 },
  { name: "derivative", size: 10, simulatedSize: 7 },
  { name: "queens", size: 12, simulatedSize: 9 },
  { name: "constant-folding", size: 21, simulatedSize: 15 },
  { name: "merge-sort", size: 100_000, simulatedSize: 2_000 },
  { name: "pipeline", size: 700, simulatedSize: 10 },
  { name: "strings", size: 200, simulatedSize: 2 },
  { name: "interpreter", size: 32, simulatedSize: 22 },
  { name: "binary-trees", size: 19, simulatedSize: 13 },
  { name: "rewriter", size: 30, simulatedSize: 1 },
  { name: "event-queue", size: 1_000_000, simulatedSize: 10_000 },
  { name: "versions", size: 1_000_000, simulatedSize: 10_000 },
  { name: "parser", size: 400, simulatedSize: 1 },
  { name: "phases", size: 1_000_000, simulatedSize: 10_000 },
];

const PEERS = [OCAML, HASKELL, CPP];

function simulatorCell(workload: Workload, native: Invocation, meter: Meter): string {
  const { name, simulatedSize } = workload;
  const input = `${simulatedSize}\n`;
  const { seconds } = meter({
    ...rizzo("sim", benchPath("functional", `${name}.rizz`)),
    label: `${name}.rizz on the simulator`,
    input,
    expected: invoke({ ...native, input }),
  });
  return `${formatMilliseconds(seconds)} at ${simulatedSize.toLocaleString("en")}`;
}

export const functionalSuite: Suite = {
  name: "functional",
  summary:
    "Rizzo at -O2 against ocamlopt, ghc -O2 and g++ -O2 with std::map: the best of interleaved " +
    "runs, and peak resident memory. OCaml has the faster of its default collector and " +
    "OCAMLRUNPARAM=s=4M,o=200. A ratio below 1 is a win for Rizzo. The simulator runs once.",
  async measure(scratch) {
    const meter = await buildMeter(scratch);
    if (!meter) return NO_C_COMPILER;
    const rows: Row[] = [];
    const comparisons: Comparison[] = [];
    for (const workload of chosenWorkloads(FUNCTIONAL_WORKLOADS)) {
      const { name, size } = workload;
      const contest = { stem: benchPath("functional", name), input: `${size}\n`, peers: PEERS };
      const comparison = compare(contest, meter, scratch);
      comparisons.push(comparison);
      rows.push({
        program: name,
        size: size.toLocaleString("en"),
        ...comparisonCells(comparison, PEERS),
        "simulator, at a smaller size": simulatorCell(workload, comparison.executable, meter),
      });
    }
    return [...rows, { program: "geometric mean", ...meanRatioCells(comparisons, PEERS) }];
  },
};
