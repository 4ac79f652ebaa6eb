/** `npm run fuzz:campaign [-- COUNT [FIRST_SEED]]`: the campaign of record, on every core. */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { execaNode } from "execa";
import { batchesOf, PARTS, type Batch, type Part } from "../verify/fuzz/record.js";
import { EXIT_STATUS } from "../tools/host/failure.js";
import { packageRoot } from "../cbackend/package-root.js";

const DEFAULT_COUNT = 2000;
const USAGE = "usage: npm run fuzz:campaign [-- COUNT [FIRST_SEED]], both whole numbers from 1";
const SUMMARY = /(\d+) agreed, (\d+) failed, (\d+) too large/;

interface Outcome {
  readonly part: Part;
  readonly agreed: number;
  readonly failed: number;
  readonly tooLarge: number;
  readonly seconds: number;
}

/** Gives nothing if the batch ended without its report. */
async function runBatch({ part, seed, count }: Batch): Promise<Outcome | undefined> {
  const args = ["fuzz", "--seed", `${seed}`, "--count", `${count}`, "--keep-going", ...part.flags];
  const command = join(packageRoot(), "bin", "rizzo.js");
  const run = await execaNode(command, args, { nodeOptions: [], reject: false, all: true });
  const summary = SUMMARY.exec(run.stdout);
  // The tables of coverage are of one batch only, so they are left out.
  if (run.failed) console.log(run.all.replace(/^Constructs written[^]*/m, "").trimEnd());
  console.log(`rizzo ${args.join(" ")}: ${summary?.[0] ?? "did not finish"}`);
  if (summary === null || run.isTerminated) return undefined;
  const [agreed, failed, tooLarge] = summary.slice(1).map(Number);
  return { part, agreed, failed, tooLarge, seconds: run.durationMs / 1000 };
}

/** Starts no more after a batch that did not finish. */
async function runAll(batches: readonly Batch[]): Promise<Outcome[]> {
  const waiting = [...batches];
  const outcomes: Outcome[] = [];
  const work = async (): Promise<void> => {
    for (let batch = waiting.shift(); batch; batch = waiting.shift()) {
      const outcome = await runBatch(batch);
      if (outcome) outcomes.push(outcome);
      else waiting.length = 0;
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return outcomes;
}

function describePart(part: Part, outcomes: readonly Outcome[]): string {
  const own = outcomes.filter((outcome) => outcome.part === part);
  const total = (field: Exclude<keyof Outcome, "part">): number =>
    own.reduce((sum, outcome) => sum + outcome[field], 0);
  const [agreed, failed, tooLarge] = [total("agreed"), total("failed"), total("tooLarge")];
  if (own.length === 0) return `${part.name}: no programs`;
  const seconds = (total("seconds") / (agreed + failed + tooLarge)).toFixed(1);
  return `${part.name}: ${agreed} agreed, ${failed} failed, ${tooLarge} too large, ${seconds} s each`;
}

async function main(words: readonly string[]): Promise<number> {
  if (words.length > 2 || !words.every((word) => /^[1-9]\d{0,8}$/.test(word))) {
    console.error(USAGE);
    return EXIT_STATUS.usage;
  }
  const [count = DEFAULT_COUNT, firstSeed = 1] = words.map(Number);
  const batches = batchesOf(count, firstSeed);
  const outcomes = await runAll(batches);
  console.log(`\n${PARTS.map((part) => describePart(part, outcomes)).join("\n")}`);
  if (outcomes.length < batches.length) return EXIT_STATUS.error;
  return outcomes.some(({ failed }) => failed > 0) ? EXIT_STATUS.difference : EXIT_STATUS.success;
}

process.exitCode = await main(process.argv.slice(2));
