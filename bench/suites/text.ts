import { spawnSync } from "node:child_process";
import { bestCosts, buildMeter, NO_C_COMPILER } from "../peers/meter.js";
import { build, RIZZO, skipNote } from "../peers/toolchains.js";
import { benchPath, chosenWorkloads } from "../peers/workloads.js";
import { formatMilliseconds, type Suite } from "../suite.js";
import { corpusOf } from "../text/corpus.js";

const BYTES = 20_000_000;
const ROUNDS = 5;

const PROGRAMS = [
  { name: "dict", stem: benchPath("text", "words") },
  { name: "table", stem: benchPath("..", "examples", "words") },
];

const MAWK = { label: "mawk", path: "mawk", args: ["-f", benchPath("text", "words.awk")] };

export const textSuite: Suite = {
  name: "text",
  summary: "The ten commonest of 70,000 words in 20 MB of text: processor time, the best of five.",
  async measure(scratch) {
    const meter = await buildMeter(scratch);
    if (!meter) return NO_C_COMPILER;
    const { text, commonest } = corpusOf(BYTES);
    const programs = chosenWorkloads(PROGRAMS).map(({ name, stem }) => {
      return { label: name, ...build(RIZZO, stem, scratch) };
    });
    // mawk has no `--version`.
    const hasMawk = spawnSync(MAWK.path, ["-W", "version"]).status === 0;
    const trials = (hasMawk ? [...programs, MAWK] : programs).map((each) => {
      return { ...each, input: text, expected: commonest };
    });
    const seconds = bestCosts(meter, trials, ROUNDS).map((cost) => cost.processorSeconds);
    return trials.map(({ label }, index) => ({
      program: label,
      time: formatMilliseconds(seconds[index]),
      "time / mawk": hasMawk ? (seconds[index] / seconds.at(-1)!).toFixed(2) : skipNote(MAWK.path),
    }));
  },
};
