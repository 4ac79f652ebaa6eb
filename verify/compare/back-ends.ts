/** Runs the executable and the simulator in step, so that only one heap of each is held. */
import type { Launcher } from "../../cbackend/targets/tools.js";
import { runMachine } from "../../interp/run.js";
import type { EventScript } from "../../src/events/script.js";
import type { World } from "../../src/events/world.js";
import type { Program } from "../../src/ir/ir.js";
import { formatRuntimeError, isExhaustion } from "../../src/trace/runtime-error.js";
import type { Exit, TraceRecord } from "../../src/trace/trace.js";
import type { Agreement, Comparison, Mismatch } from "./difference.js";
import { withNativeRun, type NativeLimits, type NativeRun } from "./native-run.js";
import { observeWorld } from "./observed-world.js";
import { compareProcess, outputsFit } from "./process.js";
import { compareWithReplay, makeCalls } from "./real-calls.js";
import { compareShipped, type ShippedExecutable } from "./shipped.js";
import { TraceMatcher } from "./trace-matcher.js";

export interface BackEndInputs {
  readonly program: Program;
  /** Built from the program, with counters and tracing. */
  readonly executable: string;
  /** For the executables of another target. */
  readonly launcher?: Launcher;
  /** The builds that users get, from `buildShipped`. They run once the other two agree. */
  readonly shipped?: readonly ShippedExecutable[];
  /** Without a seed, every runner takes 0. */
  readonly script: EventScript;
  readonly memoryBudget?: number;
  readonly limits?: NativeLimits;
  /** Sees each of the simulator's records. */
  readonly onRecord?: (record: TraceRecord) => void;
  /** Gets the script that is compared on, which has the results of the program's calls. */
  readonly onScript?: (script: EventScript) => void;
}

type Run = Agreement["run"];

/** Matches the records so far before each event, and ends the loop at a difference. */
function inStepWith(matcher: TraceMatcher, world: World): World {
  return {
    ...world,
    async nextEvent(isWaitedOn) {
      await matcher.matchWaiting();
      // If native code ran out of stack or memory, it remains to see whether the simulator does.
      if (matcher.difference && !matcher.nativeIsExhausted) return undefined;
      return world.nextEvent(isWaitedOn);
    },
  };
}

async function simulate(inputs: BackEndInputs, matcher: TraceMatcher): Promise<Run> {
  const { world, written } = observeWorld(inputs.script, inputs.program);
  let exit: Exit | undefined;
  const onRecord = (record: TraceRecord): void => {
    inputs.onRecord?.(record);
    if (record.at === "exit") exit = record;
    else matcher.add(record);
  };
  const options = { onRecord, memoryBudget: inputs.memoryBudget };
  const outcome = await runMachine(inputs.program, inStepWith(matcher, world), options);
  await matcher.matchWaiting();
  const { error } = outcome;
  // Native code does not notice a wrong count, so after a fault its trace says nothing useful.
  if (error?.fault) {
    const values = { simulator: formatRuntimeError(error) };
    matcher.note({
      subject: "the simulator found a fault in what follows",
      values,
      cell: error.fault.cell?.id,
    });
  }
  if (exit) matcher.add(exit);
  await matcher.matchWaiting();
  return { ...written(), ...outcome };
}

function findLeak({ error, counters }: Run): Mismatch | undefined {
  if (error || counters.liveAtExit === 0) return undefined;
  const live = String(counters.liveAtExit);
  return { subject: "cells are still live", values: { native: live, simulator: live } };
}

async function bothRanOut(matcher: TraceMatcher, native: NativeRun, run: Run): Promise<boolean> {
  if (!isExhaustion(run.error)) return false;
  await matcher.drain();
  const end = await native.ended;
  return matcher.nativeIsExhausted && end.status === run.status && outputsFit(end, run);
}

async function compareWith(native: NativeRun, inputs: BackEndInputs): Promise<Comparison> {
  const matcher = new TraceMatcher(native);
  await matcher.matchHeader();
  const run = await simulate(inputs, matcher);
  const agreement: Agreement = { kind: "agreement", run, runners: ["native", "simulator"] };
  if (await bothRanOut(matcher, native, run)) return agreement;
  if (matcher.difference) return matcher.difference;
  if (await matcher.drain()) {
    matcher.note({ subject: "the trace", values: { native: "goes on", simulator: "ends" } });
  }
  matcher.note(compareProcess("native", await native.ended, run) ?? findLeak(run));
  return matcher.difference ?? agreement;
}

export async function compareBackEnds(given: BackEndInputs): Promise<Comparison> {
  const seeded = { ...given.script, seed: given.script.seed ?? 0n };
  const real = await makeCalls({ ...given, script: seeded });
  given.onScript?.(real.script);
  const inputs = { ...given, script: real.script };
  return withNativeRun(inputs, async (native) => {
    const comparison = await compareWith(native, inputs);
    if (comparison.kind === "difference") return comparison;
    const mismatch = compareWithReplay(real, comparison.run);
    const moment = { at: "exit", step: comparison.run.counters.steps } as const;
    if (mismatch) return { kind: "difference", moment, ...mismatch };
    return compareShipped(inputs, comparison, (await native.ended).census);
  });
}
