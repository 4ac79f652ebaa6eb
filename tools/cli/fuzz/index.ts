/** `rizzo fuzz`: a campaign, with its progress and its report. */
import { randomInt } from "node:crypto";
import { runCampaign, type Summary } from "../../../verify/fuzz/campaign.js";
import type { Setup } from "../../../verify/fuzz/trial.js";
import type { FuzzArguments } from "./options.js";
import { EXIT_STATUS, usageFailure } from "../../host/failure.js";
import { statOf } from "../../host/files.js";
import { print, printError } from "../../host/print.js";
import { saveFailure } from "./failures.js";
import { setupOf } from "./setup.js";

const DEFAULT_COUNT = 100;
const RANDOM_SEEDS = 1_000_000_000;
const STOPPING_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Replaces the line of progress, which only a terminal has. */
function showProgress(text: string): void {
  if (process.stderr.isTTY) printError(`\r\x1b[K${text}`);
}

function triedIn({ agreed, failed, tooLarge }: Summary): number {
  return agreed + failed + tooLarge;
}

function describeSummary(summary: Summary, seed: number, { native }: Setup): string {
  const { agreed, failed, tooLarge, sharingShows } = summary;
  const tried = triedIn(summary);
  const programs = tried === 1 ? "1 program" : `${tried} programs`;
  const backEnds = native ? "native code, the simulator" : "the simulator";
  return [
    `Compared ${backEnds} and the source evaluator.`,
    `Programs whose output depends on sharing Later values, and so on the level: ${sharingShows}.`,
    `${programs} from seed ${seed}: ${agreed} agreed, ${failed} failed, ${tooLarge} too large to run.\n`,
  ].join("\n");
}

/** Stops at a signal, but still reports. The signal then ends the process, as a shell expects. */
function stopOnSignals(): AbortSignal {
  const controller = new AbortController();
  const stop = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of STOPPING_SIGNALS) process.on(name, stop);
  process.once("beforeExit", () => {
    for (const name of STOPPING_SIGNALS) process.off(name, stop);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason as string);
  });
  return controller.signal;
}

export async function fuzz(args: FuzzArguments): Promise<number> {
  if (args.o !== undefined && statOf(args.o)?.isDirectory() === false) {
    throw usageFailure(`-o ${args.o} is not a folder`);
  }
  const setup = await setupOf(args);
  const { seed = randomInt(RANDOM_SEEDS), count = DEFAULT_COUNT, focus, rotate } = args;
  const plan = {
    seed,
    count,
    focus,
    rotate,
    keepGoing: args["keep-going"],
    signal: stopOnSignals(),
  };
  print(`Trying seeds ${seed} to ${seed + count - 1}.\n\n`);

  const summary = await runCampaign(plan, setup, {
    onProgress: (soFar) => showProgress(`${triedIn(soFar)} of ${count}, ${soFar.failed} failed`),
    onShrinking: (failing, { source }) =>
      showProgress(`shrinking seed ${failing}: ${source.length} characters`),
    onFailure(failing, failure) {
      showProgress("");
      print(saveFailure(failing, failure, args));
    },
  });
  showProgress("");
  if (summary.agreed > 0) print(`${summary.coverage.format()}\n`);
  print(describeSummary(summary, seed, setup));
  return summary.failed > 0 ? EXIT_STATUS.difference : EXIT_STATUS.success;
}
