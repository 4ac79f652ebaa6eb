/** One program in several languages: running the versions side by side, and the table of ratios. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { formatMilliseconds, type Row } from "../suite.js";
import { invoke, type Invocation } from "../timing.js";
import { bestCosts, type Cost, type Meter } from "./meter.js";
import { build, isInstalled, RIZZO, skipNote, type Toolchain } from "./toolchains.js";

const ROUNDS = 5;

export interface Contest {
  /** The path of the sources without their extensions. A peer with no source sits out. */
  readonly stem: string;
  readonly input: string;
  readonly peers: readonly Toolchain[];
}

export interface Comparison {
  /** The built Rizzo program. */
  readonly executable: Invocation;
  readonly own: Cost;
  /** Only the peers that ran. */
  readonly peers: ReadonlyMap<Toolchain, Cost>;
}

const QUANTITIES = [
  ["time", "seconds"],
  ["memory", "bytes"],
] as const;

/** Throws unless every run of every version prints the same. */
export function compare(contest: Contest, meter: Meter, scratch: string): Comparison {
  const { stem, input } = contest;
  const peers = contest.peers.filter(
    ({ extension, command }) => existsSync(stem + extension) && isInstalled(command),
  );
  const toolchains = [RIZZO, ...peers];
  const executables = toolchains.map((toolchain) => build(toolchain, stem, scratch));
  const expected = invoke({ ...executables[0], input });
  const runs = toolchains.flatMap((toolchain, index) =>
    (toolchain.tunings ?? [{}]).map((env) => {
      const label = basename(stem + toolchain.extension);
      return { toolchain, trial: { ...executables[index], env, label, input, expected } };
    }),
  );
  const trials = runs.map(({ trial }) => trial);
  const costs = bestCosts(meter, trials, ROUNDS);
  const fastestOf = (toolchain: Toolchain): Cost =>
    costs
      .filter((_, index) => runs[index].toolchain === toolchain)
      .reduce((best, cost) => (cost.seconds < best.seconds ? cost : best));
  return {
    executable: executables[0],
    own: fastestOf(RIZZO),
    peers: new Map(peers.map((peer) => [peer, fastestOf(peer)])),
  };
}

export function formatMebibytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

/** Rizzo's own cost, and that cost over each peer's. */
export function comparisonCells(comparison: Comparison, peers: readonly Toolchain[]): Row {
  const { seconds, bytes } = comparison.own;
  return {
    time: formatMilliseconds(seconds),
    memory: formatMebibytes(bytes),
    ...meanRatioCells([comparison], peers),
  };
}

/** For each peer, the geometric mean of the ratios over the comparisons that it ran in. */
export function meanRatioCells(
  comparisons: readonly Comparison[],
  peers: readonly Toolchain[],
): Row {
  const cells: Record<string, string> = {};
  for (const [quantity, field] of QUANTITIES) {
    for (const peer of peers) {
      const ratios = comparisons.flatMap((comparison) => {
        const theirs = comparison.peers.get(peer);
        return theirs ? [comparison.own[field] / theirs[field]] : [];
      });
      const absence = (): string => (isInstalled(peer.command) ? "" : skipNote(peer.command));
      cells[`${quantity} / ${peer.name}`] =
        ratios.length > 0 ? geometricMean(ratios).toFixed(2) : absence();
    }
  }
  return cells;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
