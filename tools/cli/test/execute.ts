/** One run of a test: on the simulator, and with `--diff` on every back end. */
import { runMachine, type Outcome } from "../../../interp/run.js";
import type { CallResult, EventScript } from "../../../src/events/events.js";
import { asRecording } from "../../../src/events/format.js";
import { reachesOutside } from "../../../src/events/results.js";
import { createScriptedWorld } from "../../../src/events/scripted.js";
import { WorldError } from "../../../src/events/world.js";
import type { Program } from "../../../src/ir/ir.js";
import { inputUseOf } from "../../../src/ir/outside.js";
import type { TypedProgram } from "../../../src/types/typed.js";
import { machineMemoryBudget } from "../../host/limits.js";
import { Features } from "../../world/features/index.js";
import { helperFor, needsHelper } from "../../world/foreign/build.js";
import { keepingResults } from "../../world/results.js";
import { missingCompiler } from "../native.js";
import type { TestArguments } from "./options.js";

const DEFAULT_TIMEOUT_SECONDS = 60;
const MAX_OUTPUT_MIB = 64;

export interface Execution extends Outcome {
  /** These two have one character for each byte. */
  readonly output: string;
  readonly errorOutput: string;
  /** Repeats the run, and makes none of its calls again. */
  readonly replay: EventScript;
}

export async function execute(
  program: Program,
  script: EventScript,
  { timeout = DEFAULT_TIMEOUT_SECONDS }: TestArguments,
): Promise<Execution> {
  const { outside } = program;
  if (needsHelper(outside)) await helperFor(outside);
  const streams = { output: "", errorOutput: "" };
  const writerOf = (stream: keyof typeof streams) => (bytes: string) => {
    if (streams[stream].length + bytes.length > MAX_OUTPUT_MIB * 2 ** 20) {
      throw new WorldError(`the test prints more than ${MAX_OUTPUT_MIB} MiB`);
    }
    streams[stream] += bytes;
  };
  const deadline = performance.now() + timeout * 1000;
  const breathe = (): undefined => {
    if (timeout === 0 || performance.now() < deadline) return undefined;
    throw new WorldError(`the test still runs after ${timeout} s; --timeout sets this limit`);
  };
  const real = new Features({ outside });
  const scripted = createScriptedWorld(script, {
    ...inputUseOf(program),
    real,
    write: writerOf("output"),
    calls: { write_error: writerOf("errorOutput") },
  });
  const results: CallResult[] = [];
  const world = keepingResults({ ...scripted, breathe }, (result) => results.push(result));
  const memoryBudget = machineMemoryBudget();
  const outcome = await runMachine(program, world, { memoryBudget }).finally(() => real.stop());
  const isReal = reachesOutside(program, script);
  const replay = isReal ? asRecording({ ...script, results }, outside) : script;
  return { ...outcome, ...streams, replay };
}

/** The report of the first difference, if there is one. */
export async function compareRuns(
  typed: TypedProgram,
  program: Program,
  script: EventScript,
  args: TestArguments,
): Promise<string | undefined> {
  const { compareAll, describeComparison } = await import("../../../verify/compare/index.js");
  const { startComparedBuilds } = await import("../compared-builds.js");
  const finishBuilds = await startComparedBuilds(args);
  if (!finishBuilds) throw missingCompiler(args);
  const builds = await finishBuilds(program);
  const memoryBudget = machineMemoryBudget();
  const comparison = await compareAll({ typed, program, script, memoryBudget, ...builds });
  return comparison.kind === "agreement" ? undefined : describeComparison(comparison);
}
