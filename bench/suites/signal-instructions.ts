import { buildMeter, NO_C_COMPILER } from "../peers/meter.js";
import { instructionsPerLine, type LineTrial } from "../peers/per-line.js";
import { build, isInstalled, RIZZO } from "../peers/toolchains.js";
import { chosenWorkloads } from "../peers/workloads.js";
import { controlTrial } from "../reactive/control.js";
import { GRAPHS, graphTrial, rizzoStem } from "../reactive/graphs.js";
import type { Suite } from "../suite.js";

const CONTROL = "control";

/** The graphs take a step for each line. `control` takes one for each tick of its clock. */
function trialOf(name: string, scratch: string): LineTrial {
  const graph = GRAPHS.find((each) => each.name === name);
  if (!graph) return controlTrial(scratch);
  return graphTrial(graph, RIZZO.name, build(RIZZO, rizzoStem(graph), scratch));
}

export const signalInstructionsSuite: Suite = {
  name: "signal-instructions",
  summary: "Instructions for a step, by callgrind: 2,000 steps less 1,000, over 1,000.",
  async measure(scratch) {
    if (!isInstalled("valgrind")) return [{ skipped: "no valgrind" }];
    const meter = await buildMeter(scratch);
    if (!meter) return NO_C_COMPILER;
    return chosenWorkloads([...GRAPHS, { name: CONTROL }]).map(({ name }) => {
      const instructions = instructionsPerLine(meter, trialOf(name, scratch), scratch);
      return { graph: name, "instructions a step": Math.round(instructions).toLocaleString("en") };
    });
  },
};
