/** Runs one program on one script in every way there is, and finds the first difference. */
import { compareBackEnds, type BackEndInputs } from "./back-ends.js";
import type { Comparison } from "./difference.js";
import { compareWithSource, type SourceInputs } from "./source.js";

export { compareBackEnds } from "./back-ends.js";
export { describeComparison } from "./difference.js";
export { buildShipped } from "./shipped.js";
export type { Agreement, Comparison, Difference } from "./difference.js";

export async function compareAll(inputs: BackEndInputs & SourceInputs): Promise<Comparison> {
  let { script } = inputs;
  const onScript: BackEndInputs["onScript"] = (replayed) => {
    script = replayed;
    inputs.onScript?.(replayed);
  };
  const backEnds = await compareBackEnds({ ...inputs, onScript });
  if (backEnds.kind === "difference") return backEnds;
  return compareWithSource({ ...inputs, script }, backEnds);
}
