/** Holds the builds that users get to a run on which the traced build and the simulator agree. */
import { shippedBuildsOf } from "../../cbackend/shipped.js";
import type { NativeOptions } from "../../cbackend/options.js";
import type { Launcher } from "../../cbackend/targets/tools.js";
import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { isExhaustion } from "../../src/trace/runtime-error.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { compareHeld, findGrowth, findUnfreed, type Census } from "./census.js";
import type { Agreement, Comparison, Mismatch } from "./difference.js";
import { runUntraced, type NativeEnd, type NativeLimits } from "./native-run.js";
import { compareProcess, outputsFit } from "./process.js";
import { compareText } from "./text.js";

export interface ShippedExecutable {
  /** The commands that make it. */
  readonly name: string;
  readonly executable: string;
}

interface ShippedInputs {
  readonly program: Program;
  readonly launcher?: Launcher;
  readonly shipped?: readonly ShippedExecutable[];
  readonly script: EventScript;
  readonly limits?: NativeLimits;
}

type Run = Agreement["run"];

/** Far more than any machine needs for what the simulator has done. They only stop a runaway. */
const SPARE_MILLISECONDS = 60_000;
const INSTRUCTIONS_PER_MILLISECOND = 100;
const SPARE_BYTES = 2 ** 28;

export async function buildShipped(
  program: Program,
  build: (options: NativeOptions) => Promise<string>,
): Promise<ShippedExecutable[]> {
  const built: ShippedExecutable[] = [];
  for (const { name, options } of shippedBuildsOf(program)) {
    built.push({ name, executable: await build(options) });
  }
  return built;
}

function limitsFor({ instructions, output }: Run): NativeLimits {
  const milliseconds = SPARE_MILLISECONDS + instructions / INSTRUCTIONS_PER_MILLISECOND;
  return { milliseconds: Math.min(milliseconds, 2 ** 30), bytes: output.length + SPARE_BYTES };
}

function compareCensus(
  census: Census | undefined,
  traced: Census | undefined,
  run: Run,
): Mismatch | undefined {
  if (!census) return { subject: "the census", values: { shipped: "was not written" } };
  const [ours, theirs] = [census.sent, run.sent].map(bytesToText);
  const mismatch =
    compareText("what was sent to ports", ["shipped", ours], ["simulator", theirs]) ??
    (run.error ? undefined : findUnfreed(census));
  if (mismatch || !traced?.hasLists) return mismatch;
  return compareHeld(census, traced) ?? findGrowth(census, traced);
}

function compareEnd(end: NativeEnd, traced: Census | undefined, run: Run): Mismatch | undefined {
  if (!isExhaustion(run.error)) {
    return compareProcess("shipped", end, run) ?? compareCensus(end.census, traced, run);
  }
  // With its smaller cells and frames it may get further than the others did, even to the end.
  if (typeof end.status === "number" && outputsFit(end, run)) return undefined;
  return compareProcess("shipped", end, run);
}

export async function compareShipped(
  { program, launcher, shipped = [], script, limits }: ShippedInputs,
  agreement: Agreement,
  traced: Census | undefined,
): Promise<Comparison> {
  if (shipped.length === 0) return agreement;
  const { run, runners } = agreement;
  for (const { name, executable } of shipped) {
    const end = await runUntraced({
      program,
      executable,
      launcher,
      script,
      limits: limits ?? limitsFor(run),
    });
    const mismatch = compareEnd(end, traced, run);
    if (!mismatch) continue;
    const moment = { at: "exit", step: run.counters.steps } as const;
    return { kind: "difference", moment, shippedBy: name, ...mismatch };
  }
  const names = shipped.map(({ name }) => name);
  const comparedPeak = traced?.hasLists === true;
  return { ...agreement, runners: [...runners, "shipped"], shipped: { names, comparedPeak } };
}
