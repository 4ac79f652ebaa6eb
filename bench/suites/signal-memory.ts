import { formatMebibytes } from "../peers/comparison.js";
import { buildMeter, NO_C_COMPILER, type Trial } from "../peers/meter.js";
import { build, RIZZO } from "../peers/toolchains.js";
import { benchPath } from "../peers/workloads.js";
import type { Suite } from "../suite.js";
import type { Invocation } from "../timing.js";

const SIGNALS = 1_000_000;

/** Builds the chain, updates it twice and drops it. The counter is 4 and 6 at the two `show`s. */
function lifeOfChain(executable: Invocation, length: number): Trial {
  return {
    ...executable,
    label: `a chain of ${length}`,
    input: `${length}\n\nshow\n0\nshow\n`,
    expected: `${4 + length}\n6\n`,
  };
}

export const signalMemorySuite: Suite = {
  name: "signal-memory",
  summary:
    "A chain of mapped signals is built, updated and dropped. " +
    "Bytes are peak resident memory, less that of an empty chain.",
  async measure(scratch) {
    const meter = await buildMeter(scratch);
    if (!meter) return NO_C_COMPILER;
    const executable = build(RIZZO, benchPath("reactive", "resize"), scratch);
    const empty = meter(lifeOfChain(executable, 0));
    const full = meter(lifeOfChain(executable, SIGNALS));
    const bytesEach = (full.bytes - empty.bytes) / SIGNALS;
    return [
      {
        signals: SIGNALS.toLocaleString("en"),
        memory: formatMebibytes(full.bytes),
        "bytes a signal": bytesEach.toFixed(0),
      },
    ];
  },
};
