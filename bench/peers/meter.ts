/** The time and peak memory of whole processes, in any language. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findCompiler } from "../../cbackend/index.js";
import type { Row } from "../suite.js";
import { invoke, type Invocation } from "../timing.js";
import { benchPath } from "./workloads.js";

export interface Cost {
  /** By the wall clock, start-up included. */
  readonly seconds: number;
  /** In the process and in the system for it. Other work on the machine changes this less. */
  readonly processorSeconds: number;
  /** Peak resident memory. */
  readonly bytes: number;
}

export interface Trial extends Invocation {
  /** Names the run in an error. */
  readonly label: string;
  /** What it must print. */
  readonly expected: string;
}

/** Runs a trial once. It throws if the run fails or prints something else. */
export type Meter = (trial: Trial) => Cost;

/** The table of a suite that has no meter, and so no native Rizzo either. */
export const NO_C_COMPILER: Row[] = [{ skipped: "no C compiler" }];

/** Gives undefined if there is no C compiler. */
export async function buildMeter(scratch: string): Promise<Meter | undefined> {
  const compiler = await findCompiler();
  if (!compiler) return undefined;
  const meter = join(scratch, "meter");
  const report = join(scratch, "meter-report");
  const source = benchPath("peers", "meter.c");
  invoke({ path: compiler.path, args: [...compiler.args, source, "-o", meter] });

  return ({ label, expected, path, args = [], input, env }) => {
    const output = invoke({ path: meter, args: [report, path, ...args], input, env });
    if (output !== expected) {
      throw new Error(
        `${label} printed ${JSON.stringify(output)}, not ${JSON.stringify(expected)}`,
      );
    }
    const [seconds, bytes, processorSeconds] = readFileSync(report, "utf8").split(" ").map(Number);
    return { seconds, processorSeconds, bytes };
  };
}

/** The least cost of each trial. They take turns, so that a busy spell slows all of them alike. */
export function bestCosts(meter: Meter, trials: readonly Trial[], rounds: number): Cost[] {
  const results = Array.from({ length: rounds }, () => trials.map(meter));
  return trials.map((_, index) => ({
    seconds: Math.min(...results.map((round) => round[index].seconds)),
    processorSeconds: Math.min(...results.map((round) => round[index].processorSeconds)),
    bytes: Math.min(...results.map((round) => round[index].bytes)),
  }));
}
