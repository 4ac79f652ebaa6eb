/** The campaign of record: its parts, and how a count of programs is shared among them. */

export interface Part {
  readonly name: string;
  readonly percent: number;
  /** Of `rizzo fuzz`. */
  readonly flags: readonly string[];
}

/** Consecutive seeds for one process. */
export interface Batch {
  readonly part: Part;
  readonly seed: number;
  readonly count: number;
}

/** `--optimise-c` and `--sanitize` also make a missing C compiler an error, and not a note. */
export const PARTS: readonly Part[] = [
  { name: "sanitizers", percent: 10, flags: ["--rotate", "--sanitize", "--focus", "reactive"] },
  { name: "optimised C", percent: 10, flags: ["--rotate", "--optimise-c"] },
  { name: "both back ends", percent: 30, flags: ["--rotate"] },
  {
    name: "each optimisation off",
    percent: 10,
    flags: ["--simulator-only", "--each-disabled", "--memory", "eager"],
  },
  { name: "simulator", percent: 40, flags: ["--simulator-only"] },
];

/** Enough to repay the start of a process, and few enough that the cores finish together. */
const BATCH_SIZE = 25;

/** Each of `count` seeds is in exactly one batch. */
export function batchesOf(count: number, firstSeed: number): Batch[] {
  const batches: Batch[] = [];
  let seed = firstSeed;
  let percentSoFar = 0;
  for (const part of PARTS) {
    percentSoFar += part.percent;
    const end = firstSeed + Math.round((count * percentSoFar) / 100);
    while (seed < end) {
      const size = Math.min(BATCH_SIZE, end - seed);
      batches.push({ part, seed, count: size });
      seed += size;
    }
  }
  return batches;
}
