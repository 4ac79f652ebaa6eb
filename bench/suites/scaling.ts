import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { SHAPES, type Shape } from "../shapes.js";
import { formatMilliseconds, formatRatio, type Row, type Suite } from "../suite.js";
import { invoke, rizzo, timeOf } from "../timing.js";

const GROWTH = 10;
const MEMORY_REPORTER = new URL("../report-memory.js", import.meta.url).href;

interface Cost {
  readonly seconds: number;
  readonly mebibytes: number;
}

function costOf(text: string, scratch: string): Cost {
  const source = join(scratch, "shape.rizz");
  writeFileSync(source, text);
  const command = rizzo("build", source, "--emit-c", "-o", join(scratch, "shape.c"));
  // If the command restarts with a larger stack, there is a line for each process.
  const peaks = invoke({ ...command, env: { NODE_OPTIONS: `--import=${MEMORY_REPORTER}` } });
  return {
    seconds: timeOf(() => invoke(command)),
    mebibytes: Math.max(...peaks.split("\n").map(Number)) / 1024,
  };
}

function formatCost({ seconds, mebibytes }: Cost): string {
  return `${formatMilliseconds(seconds)}, ${mebibytes.toFixed(0)} MiB`;
}

function measureShape({ name, size, source }: Shape, scratch: string): Row {
  const small = costOf(source(size / GROWTH), scratch);
  const large = costOf(source(size), scratch);
  return {
    shape: `${size.toLocaleString("en")} ${name}`,
    "a tenth of it": formatCost(small),
    "all of it": formatCost(large),
    "time grows": formatRatio(large.seconds / small.seconds),
    "memory grows": formatRatio(large.mebibytes / small.mebibytes),
  };
}

export const scalingSuite: Suite = {
  name: "scaling",
  summary: "Source to C at -O2, start-up included. Ten times the source may cost 15 times as much.",
  async measure(scratch) {
    const floor = formatCost(costOf("fun entry _ = 0\n", scratch));
    return [
      ...SHAPES.map((shape) => measureShape(shape, scratch)),
      { shape: "an empty program", "all of it": floor },
    ];
  },
};
