/** Tries the programs of consecutive seeds. */
import { setImmediate as letSignalsIn } from "node:timers/promises";
import { generateCase, type Case, type Focus } from "../generator/index.js";
import { Coverage } from "./coverage.js";
import { shrinkFailure, type Failure } from "./shrink.js";
import { tryCase, type Setup } from "./trial.js";

/** One fault usually fails many programs, and shrinking is slow. */
const SHRUNK_OF_ONE_KIND = 2;

export interface Plan {
  readonly seed: number;
  readonly count: number;
  readonly focus?: Focus;
  /** Tries each program in just one configuration, taking them in turn. */
  readonly rotate?: boolean;
  readonly keepGoing?: boolean;
  /** Ends the campaign early. The trial under way is left out, as its process may have been hit. */
  readonly signal?: AbortSignal;
}

export interface Summary {
  agreed: number;
  tooLarge: number;
  failed: number;
  /** Those of the agreed programs whose behaviour depends on whether `Later` values are shared. */
  sharingShows: number;
  readonly coverage: Coverage;
}

export interface Listener {
  onProgress?(summary: Summary): void;
  onShrinking?(seed: number, shortest: Case): void;
  onFailure(seed: number, failure: Failure): void;
}

function turnOf(seed: number, setup: Setup): Setup {
  const { configurations } = setup;
  return { ...setup, configurations: [configurations[seed % configurations.length]] };
}

export async function runCampaign(plan: Plan, setup: Setup, listener: Listener): Promise<Summary> {
  const summary = { agreed: 0, tooLarge: 0, failed: 0, sharingShows: 0, coverage: new Coverage() };
  const kindsSeen: string[] = [];

  async function isRunning(): Promise<boolean> {
    await letSignalsIn();
    return plan.signal?.aborted !== true;
  }

  async function shrink(seed: number, failure: Failure): Promise<Failure> {
    const kind = `${failure.finding.net}: ${failure.finding.kind}`;
    kindsSeen.push(kind);
    if (kindsSeen.filter((seen) => seen === kind).length > SHRUNK_OF_ONE_KIND) return failure;
    return shrinkFailure(failure, setup, (shortest) => {
      listener.onShrinking?.(seed, shortest);
      return isRunning();
    });
  }

  for (let seed = plan.seed; seed < plan.seed + plan.count; seed++) {
    listener.onProgress?.(summary);
    const generated = generateCase(seed, setup.library, { focus: plan.focus, modules: true });
    const verdict = await tryCase(generated, plan.rotate ? turnOf(seed, setup) : setup);
    if (!(await isRunning())) break;
    if (verdict.kind === "agreed") {
      summary.agreed++;
      if (verdict.sharingShows) summary.sharingShows++;
      summary.coverage.addProgram(generated.constructs, verdict.runs);
    } else if (verdict.kind === "too large") {
      summary.tooLarge++;
    } else {
      summary.failed++;
      listener.onFailure(seed, await shrink(seed, { case: generated, finding: verdict.finding }));
      if (!plan.keepGoing || !(await isRunning())) break;
    }
  }
  return summary;
}
