import { buildMeter, NO_C_COMPILER } from "../peers/meter.js";
import { instructionsPerLine } from "../peers/per-line.js";
import { build, isInstalled, RIZZO } from "../peers/toolchains.js";
import { chosenWorkloads } from "../peers/workloads.js";
import { GRAPHS, graphTrial, rizzoStem } from "../reactive/graphs.js";
import type { Suite } from "../suite.js";

export const signalInstructionsSuite: Suite = {
  name: "signal-instructions",
  summary: "Instructions for a line of input, by callgrind: 2,000 lines less 1,000, over 1,000.",
  async measure(scratch) {
    if (!isInstalled("valgrind")) return [{ skipped: "no valgrind" }];
    const meter = await buildMeter(scratch);
    if (!meter) return NO_C_COMPILER;
    return chosenWorkloads(GRAPHS).map((graph) => {
      const trial = graphTrial(graph, RIZZO.name, build(RIZZO, rizzoStem(graph), scratch));
      const instructions = instructionsPerLine(meter, trial, scratch);
      return {
        graph: graph.name,
        "instructions a line": Math.round(instructions).toLocaleString("en"),
      };
    });
  },
};
