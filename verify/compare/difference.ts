/** What a comparison finds, and its wording. */
import { formatRuntimeError, isExhaustion } from "../../src/trace/runtime-error.js";
import type { Counters, RuntimeError, TraceRecord } from "../../src/trace/trace.js";

/** `native` is the traced build, and `shipped` the one that users get. */
export type Runner = "native" | "simulator" | "shipped" | "source";

export interface Moment {
  readonly at: TraceRecord["at"];
  /** The steps taken so far. */
  readonly step: number;
}

export interface Mismatch {
  /** Such as "the count of cell #7 (data Cons)". */
  readonly subject: string;
  /** What each runner has there. */
  readonly values: Partial<Record<Runner, string>>;
  readonly cell?: number;
  readonly field?: number;
}

export interface Difference extends Mismatch {
  readonly kind: "difference";
  readonly moment: Moment;
  /** The commands whose build differs, if the traced build does not. */
  readonly shippedBy?: string;
}

/** What a user can see of a run. Its text is bytes. */
export interface Behaviour {
  readonly output: string;
  /** What the program itself wrote to standard error, if anything. */
  readonly errorOutput?: string;
  readonly sent: string;
  readonly status: number;
  readonly error?: RuntimeError;
}

export interface Agreement {
  readonly kind: "agreement";
  readonly run: Behaviour & { readonly counters: Counters; readonly instructions: number };
  readonly runners: readonly Runner[];
  /** The commands that make each untraced build that ran. */
  readonly shipped?: { readonly names: readonly string[]; readonly comparedPeak: boolean };
  /** Why the source evaluator was asked for and is not among the runners. */
  readonly sourceLeftOut?: string;
}

export type Comparison = Agreement | Difference;

const RUNNER_NAMES: Record<Runner, string> = {
  native: "native code",
  simulator: "the simulator",
  shipped: "the shipped build",
  source: "the source evaluator",
};

function describeMoment({ at, step }: Moment): string {
  switch (at) {
    case "start":
      return "at step 0, as the event loop starts";
    case "step":
      return `at step ${step}`;
    case "end":
      return `after step ${step}, when entry has returned`;
    case "exit":
      return `after step ${step}, at the exit`;
  }
}

function describeDifference({ moment, subject, values, shippedBy }: Difference): string {
  const rows = Object.entries(values).map(([runner, value]) => {
    const label = `  ${runner}:`.padEnd("  simulator: ".length);
    return label + value.trimEnd().replaceAll("\n", "\n    ");
  });
  if (shippedBy) rows.push(`Only the untraced build of ${shippedBy} differs.`);
  return [`First difference ${describeMoment(moment)}: ${subject}`, ...rows].join("\n");
}

function describeShipped({ run, shipped }: Agreement): string[] {
  if (!shipped) return [];
  const compared = isExhaustion(run.error) ? ["output"] : ["output", "ports", "error", "status"];
  if (!run.error || (shipped.comparedPeak && !isExhaustion(run.error))) compared.push("leaks");
  if (shipped.comparedPeak && !isExhaustion(run.error)) compared.push("peak memory");
  return shipped.names.map((name) => `Untraced, as from ${name}: ${compared.join(", ")}.`);
}

function describeAgreement(agreement: Agreement): string {
  const { run, runners, sourceLeftOut } = agreement;
  const names = runners.map((runner) => RUNNER_NAMES[runner]);
  const who = `${names.slice(0, -1).join(", ")} and ${names[names.length - 1]}`;
  const steps = run.counters.steps === 1 ? "1 step" : `${run.counters.steps} steps`;
  const ending = run.error ? formatRuntimeError(run.error) : `status ${run.status}, nothing live`;
  return [
    `The runs agree: ${who}, over ${steps}.`,
    `They end with ${ending}.`,
    "Traced: output, ports, every cell and the counters, after each step.",
    ...describeShipped(agreement),
    ...(sourceLeftOut ? [`The source evaluator was left out: ${sourceLeftOut}.`] : []),
  ].join("\n");
}

export function describeComparison(comparison: Comparison): string {
  return comparison.kind === "agreement"
    ? describeAgreement(comparison)
    : describeDifference(comparison);
}
