/** The cost of one line of input, as the difference of two runs, so that start-up cancels out. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bestCosts, type Meter, type Trial } from "./meter.js";

/** A program's run on this many lines. */
export type LineTrial = (lines: number) => Trial;

const ROUNDS = 3;
const FEWEST_TIMED_LINES = 2000;
/** The shorter run works at least this long: which is enough to warm a JIT up. */
const WARM_SECONDS = 0.15;
/** How many times as many lines the longer run has. */
const STRETCH = 5;
const COUNTED_LINES = 1000;

function linesToWarmUp(meter: Meter, trial: LineTrial): number {
  const [startUp] = bestCosts(meter, [trial(0)], ROUNDS);
  const isShort = (lines: number): boolean =>
    meter(trial(lines)).seconds - startUp.seconds < WARM_SECONDS;
  let lines = FEWEST_TIMED_LINES;
  // One slow run may be the machine's doing, so a length has to pass twice.
  while (isShort(lines) || isShort(lines)) lines *= 2;
  return lines;
}

/** Each program gets a length of its own, as their speeds can be orders of magnitude apart. */
export function secondsPerLine(meter: Meter, programs: readonly LineTrial[]): number[] {
  const lengths = programs.map((trial) => linesToWarmUp(meter, trial));
  const pairs = programs.map((trial, index) => [
    trial(lengths[index]),
    trial(STRETCH * lengths[index]),
  ]);
  const costs = bestCosts(meter, pairs.flat(), ROUNDS);
  return lengths.map((lines, index) => {
    const extra = costs[2 * index + 1].seconds - costs[2 * index].seconds;
    if (extra > 0) return extra / ((STRETCH - 1) * lines);
    throw new Error(`${pairs[index][0].label} took no longer on more lines: the machine is busy`);
  });
}

function instructionsOf(meter: Meter, trial: Trial, scratch: string): number {
  const profile = join(scratch, "callgrind.out");
  const options = ["--tool=callgrind", `--callgrind-out-file=${profile}`];
  meter({ ...trial, path: "valgrind", args: [...options, trial.path, ...(trial.args ?? [])] });
  const total = /^(?:summary|totals): (\d+)/m.exec(readFileSync(profile, "utf8"));
  if (!total) throw new Error(`callgrind gave no total for ${trial.label}`);
  return Number(total[1]);
}

/** Needs valgrind. */
export function instructionsPerLine(meter: Meter, trial: LineTrial, scratch: string): number {
  const shorter = instructionsOf(meter, trial(COUNTED_LINES), scratch);
  const longer = instructionsOf(meter, trial(2 * COUNTED_LINES), scratch);
  return (longer - shorter) / COUNTED_LINES;
}
