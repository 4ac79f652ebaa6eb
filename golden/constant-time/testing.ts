/** What the tests of constant-time mode share. */
import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { compareBackEnds, describeComparison } from "../../verify/compare/index.js";
import { buildAll, hasCompiler, simulate, type CaseRun } from "../../verify/testing/runs.js";

/** With a C compiler, it throws unless the traced build, the shipped one and the simulator agree. */
export async function agreedRun(program: Program, script: EventScript): Promise<CaseRun> {
  if (!hasCompiler) return simulate(program, script);
  const comparison = await compareBackEnds({ program, script, ...(await buildAll(program)) });
  if (comparison.kind === "difference") throw new Error(describeComparison(comparison));
  return { ...comparison.run, output: bytesToText(comparison.run.output) };
}
