/** The third opinion, which catches a fault of the pipeline that both back ends would share. */
import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { isExhaustedPool } from "../../src/ir/memory.js";
import { isExhaustion } from "../../src/trace/runtime-error.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { evaluateProgram } from "../evaluator/index.js";
import type { Agreement, Behaviour, Comparison, Mismatch } from "./difference.js";
import { observeWorld } from "./observed-world.js";
import { describeRuntimeError } from "./records.js";
import { compareText } from "./text.js";

/** The evaluator is plain rather than fast: a longer run can take it minutes and gigabytes. */
const MAX_SOURCE_INSTRUCTIONS = 10_000_000;

export interface SourceInputs {
  readonly typed: TypedProgram;
  readonly program: Program;
  readonly script: EventScript;
}

async function evaluate({ typed, program, script }: SourceInputs): Promise<Behaviour> {
  const { world, written } = observeWorld(script, program);
  const { shareLaters } = program.stepMode;
  const { status, error } = await evaluateProgram(typed, world, { shareLaters });
  return { ...written(), status, error };
}

export function compareBehaviour(backEnds: Behaviour, source: Behaviour): Mismatch | undefined {
  const asText = (subject: string, textOf: (run: Behaviour) => string): Mismatch | undefined =>
    compareText(subject, ["simulator", textOf(backEnds)], ["source", textOf(source)]);
  const whole = (subject: string, textOf: (run: Behaviour) => string): Mismatch | undefined => {
    const values = { simulator: textOf(backEnds), source: textOf(source) };
    return values.simulator === values.source ? undefined : { subject, values };
  };
  return (
    asText("the output", (run) => bytesToText(run.output)) ??
    asText("standard error", (run) => bytesToText(run.errorOutput ?? "")) ??
    asText("what was sent to ports", (run) => bytesToText(run.sent)) ??
    whole("the runtime error", (run) => describeRuntimeError(run.error)) ??
    whole("the exit status", (run) => String(run.status))
  );
}

/** The source sets no size for stack or memory, so it has no say on a run that exhausts one. */
export async function compareWithSource(
  inputs: SourceInputs,
  agreement: Agreement,
): Promise<Comparison> {
  const leftOut = (reason: string): Agreement => ({ ...agreement, sourceLeftOut: reason });
  if (isExhaustion(agreement.run.error)) return leftOut("the run exhausts its stack or memory");
  if (isExhaustedPool(agreement.run.error?.message ?? "")) {
    return leftOut("the run exhausts its heap limit");
  }
  if (agreement.run.instructions > MAX_SOURCE_INSTRUCTIONS) {
    return leftOut(`the run takes over ${MAX_SOURCE_INSTRUCTIONS / 1e6} million IR instructions`);
  }
  const source = await evaluate(inputs);
  if (isExhaustion(source.error)) return leftOut("it ran out of stack or memory");
  const mismatch = compareBehaviour(agreement.run, source);
  if (!mismatch) return { ...agreement, runners: [...agreement.runners, "source"] };
  const moment = { at: "exit", step: agreement.run.counters.steps } as const;
  return { kind: "difference", moment, ...mismatch };
}
