import { compare, comparisonCells } from "../peers/comparison.js";
import { buildMeter, NO_C_COMPILER } from "../peers/meter.js";
import { C } from "../peers/toolchains.js";
import { benchPath, chosenWorkloads } from "../peers/workloads.js";
import type { Suite } from "../suite.js";

/** Both versions read the size from standard input, so that no compiler folds the work away. */
const WORKLOADS = [
  { name: "stencil", size: 600 },
  { name: "matrix-product", size: 600 },
  { name: "matrix-rows", size: 900 },
  { name: "sieve", size: 1_000_000 },
  { name: "n-body", size: 1000 },
];

export const numericSuite: Suite = {
  name: "numeric",
  summary:
    "Loops over arrays at -O2, against the same loops in C under gcc -O3: the best of interleaved " +
    "runs, and peak resident memory.",
  async measure(scratch) {
    const meter = await buildMeter(scratch);
    if (!meter) return NO_C_COMPILER;
    return chosenWorkloads(WORKLOADS).map(({ name, size }) => {
      const contest = { stem: benchPath("numeric", name), input: `${size}\n`, peers: [C] };
      const cells = comparisonCells(compare(contest, meter, scratch), [C]);
      return { program: name, size: size.toLocaleString("en"), ...cells };
    });
  },
};
