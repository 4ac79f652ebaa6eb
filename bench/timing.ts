/** Running and timing whole processes, as a user would start them. */
import Benchmark from "benchmark";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../cbackend/package-root.js";

export interface Invocation {
  readonly path: string;
  readonly args?: readonly string[];
  readonly input?: string;
  readonly env?: NodeJS.ProcessEnv;
}

const SAMPLING = { minSamples: 5, maxTime: 1, initCount: 1, minTime: 0 };

export function rizzo(...args: string[]): Invocation {
  return { path: process.execPath, args: [join(packageRoot(), "bin", "rizzo.js"), ...args] };
}

/** Gives standard output. A run that fails must never be taken for a fast one, so it throws. */
export function invoke({ path, args = [], input = "", env }: Invocation): string {
  const options = { input, env: { ...process.env, ...env }, maxBuffer: Infinity };
  const { status, signal, stdout, stderr, error } = spawnSync(path, args, options);
  if (status === 0) return stdout.toString();
  const reason = error?.message ?? signal ?? stderr.toString();
  throw new Error(`${[path, ...args].join(" ")} failed: ${reason}`);
}

/** The median time of one call, in seconds. */
export function timeOf(action: () => void): number {
  const benchmark = new Benchmark({ ...SAMPLING, fn: () => action() }).run();
  if (benchmark.error) throw benchmark.error;
  const samples = benchmark.stats.sample.toSorted((a, b) => a - b);
  return samples[Math.floor(samples.length / 2)];
}
