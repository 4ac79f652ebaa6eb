import type { EventScript } from "../../../src/events/events.js";
import { defineCommand } from "../command.js";
import { EXIT_STATUS } from "../../host/failure.js";
import * as shared from "../options.js";
import { print } from "../../host/print.js";
import { canEnlargeStack, restartWithLargeStack } from "../../host/stack.js";

type DiffArguments = shared.ProgramArguments &
  shared.IrArguments &
  shared.EventArguments &
  shared.MeasureArguments &
  shared.NativeArguments;

async function diff(args: DiffArguments): Promise<number> {
  // Standard input can be read only once, so a restart cannot wait for the stack to run out.
  if (canEnlargeStack()) return restartWithLargeStack();

  const { compareAll, compareBackEnds, describeComparison } =
    await import("../../../verify/compare/index.js");
  const { loadProgram } = await import("../load.js");
  const { openMeasures } = await import("../measures.js");
  const { missingCompiler } = await import("../native.js");
  const { machineMemoryBudget } = await import("../../host/limits.js");
  const { recordScript, wholeScriptOf } = await import("../whole-script.js");
  const { startComparedBuilds } = await import("../compared-builds.js");

  const finishBuilds = await startComparedBuilds(args);
  const { typed, program } = loadProgram(args, { check: true });
  if (!finishBuilds) throw missingCompiler(args);
  const script = await wholeScriptOf(args, program);
  const builds = await finishBuilds(program);

  const { onRecord, finish } = openMeasures(args);
  const memoryBudget = machineMemoryBudget();
  const onScript = (replayed: EventScript): void => recordScript(args, program, replayed);
  const inputs = { program, ...builds, script, onRecord, onScript, memoryBudget };
  const comparison = await (typed ? compareAll({ ...inputs, typed }) : compareBackEnds(inputs));
  if (comparison.kind === "agreement") finish(comparison.run.counters);
  print(`${describeComparison(comparison)}\n`);
  if (comparison.kind === "agreement") return EXIT_STATUS.success;
  print(`To repeat this run, add --seed ${script.seed}.\n`);
  return EXIT_STATUS.difference;
}

export const diffCommand = defineCommand({
  usage: "diff <files..>",
  summary: "Compare traced code, shipped code and the simulator",
  examples: [
    ["$0 diff app.rizz < input.txt", "Compare output and heaps on these lines"],
    ["$0 diff app.rizz --events bug.events --sanitize", "Compare on a script, under ASan"],
  ],
  options: (parser) =>
    shared.withProgram(parser).options({
      ...shared.IR_OPTIONS,
      ...shared.EVENT_OPTIONS,
      ...shared.MEASURE_OPTIONS,
      ...shared.NATIVE_OPTIONS,
    }),
  execute: diff,
});
