/** The signal graphs. Each takes a step for every line, and prints its result at `show`. */
import type { LineTrial } from "../peers/per-line.js";
import { benchPath } from "../peers/workloads.js";
import type { Invocation } from "../timing.js";
import type { GraphName } from "./driver.js";

export interface Graph {
  readonly name: GraphName;
  /** The folder of `bench/` that holds the Rizzo version. */
  readonly folder: string;
  /** What it prints when its counter stands at `count`. */
  result(count: number): string;
}

/** 512 + 513 + … + 1023 */
const DIAMOND_WEIGHT = 392_960;

export const GRAPHS: readonly Graph[] = [
  { name: "chain", folder: "programs", result: (count) => `${count + 1000}` },
  { name: "diamond", folder: "programs", result: (count) => `${count * DIAMOND_WEIGHT}` },
  { name: "sparse", folder: "programs", result: (count) => `${count} 10001` },
  { name: "churn", folder: "programs", result: (count) => `${2 * count + 100}` },
  { name: "stateful", folder: "reactive", result: (count) => `${count + 1000 * (count - 1)}` },
];

export function rizzoStem({ folder, name }: Graph): string {
  return benchPath(folder, name);
}

/** Empty lines, then `show`. The counter also counts the first head and the `show`. */
export function graphTrial(graph: Graph, version: string, executable: Invocation): LineTrial {
  return (lines) => ({
    ...executable,
    label: `${graph.name} in ${version}`,
    input: `${"\n".repeat(lines)}show\n`,
    expected: `${graph.result(lines + 2)}\n`,
  });
}
