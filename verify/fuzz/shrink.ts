/** Shrinks a failure with only the configuration and the nets that it needs. */
import { shrinkCase, type Case } from "../generator/index.js";
import { needsNativeCode, type Finding } from "./finding.js";
import { tryCase, type Setup } from "./trial.js";

/** Each trial with native code runs the C compiler, so fewer are afforded. */
const MAX_TRIALS = { simulated: 4000, native: 1000 };

export interface Failure {
  readonly case: Case;
  readonly finding: Finding;
}

/** `goOn` is asked after each trial. If it says no, the shortest case before that is the result. */
export async function shrinkFailure(
  failure: Failure,
  setup: Setup,
  goOn: (shortest: Case) => Promise<boolean>,
): Promise<Failure> {
  const { net, kind, configuration } = failure.finding;
  const native = needsNativeCode(failure.finding) ? setup.native : undefined;
  const narrowed = { ...setup, native, configurations: configuration ? [configuration] : [] };
  let trialsLeft = native ? MAX_TRIALS.native : MAX_TRIALS.simulated;
  let shortest = failure;

  await shrinkCase(failure.case, setup.library, async (candidate) => {
    const verdict = await tryCase(candidate, narrowed);
    if (trialsLeft-- === 0 || !(await goOn(shortest.case))) return "stop";
    if (verdict.kind !== "failed") return false;
    const { finding } = verdict;
    if (finding.net !== net || finding.kind !== kind) return false;
    shortest = { case: candidate, finding };
    return true;
  });
  return shortest;
}
