import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import type { EventScript } from "../../events/script.js";
import type { Program } from "../../ir/ir.js";
import { defineCommand } from "../command.js";
import { EXIT_STATUS } from "../failure.js";
import * as shared from "../options.js";
import { canEnlargeStack, restartWithLargeStack } from "../stack.js";
import { print } from "../print.js";

type DiffArguments = shared.ProgramArguments &
  shared.IrArguments &
  shared.EventArguments &
  shared.MeasureArguments &
  shared.NativeArguments;

async function readInput(program: Program): Promise<string> {
  if (!program.usesConsole && !program.usesKeyboard) return "";
  if (process.stdin.isTTY) {
    const { printNote } = await import("../report.js");
    printNote("type the program's input, and end it with Ctrl-D");
  }
  return (await buffer(process.stdin)).toString("latin1");
}

/** The script always has a seed, so that every run draws the same numbers. */
async function scriptOf(args: DiffArguments, program: Program): Promise<EventScript> {
  const { scriptOfInput } = await import("../../events/script.js");
  const { readScript } = await import("../script.js");
  const script =
    args.events === undefined
      ? scriptOfInput(await readInput(program), program.usesKeyboard)
      : readScript(args.events);
  return { ...script, seed: args.seed ?? script.seed ?? randomBytes(8).readBigUInt64LE() };
}

async function diff(args: DiffArguments): Promise<number> {
  // Standard input can be read only once, so a restart cannot wait for the stack to run out.
  if (canEnlargeStack()) return restartWithLargeStack();

  const { compareAll, compareBackEnds, describeComparison } =
    await import("../../../golden/compare/index.js");
  const { formatScript } = await import("../../events/script.js");
  const { loadProgram } = await import("../load.js");
  const { openMeasures } = await import("../measures.js");
  const { buildNative, requireCompiler } = await import("../native.js");
  const { writeOutput } = await import("../outputs.js");
  const { machineMemoryBudget } = await import("../simulate.js");

  const { typed, program } = loadProgram(args, { check: true });
  const compiler = await requireCompiler(args);
  const script = await scriptOf(args, program);
  if (args.record !== undefined) writeOutput(args.record, formatScript(script));
  const options = { counters: true, trace: true, sanitize: args.sanitize ?? false };
  const executable = await buildNative(program, options, compiler);

  const { onRecord, finish } = openMeasures(args);
  const memoryBudget = machineMemoryBudget();
  const inputs = { program, executable, script, onRecord, memoryBudget };
  const comparison = await (typed ? compareAll({ ...inputs, typed }) : compareBackEnds(inputs));
  if (comparison.kind === "agreement") finish(comparison.run.counters);
  print(`${describeComparison(comparison)}\n`);
  if (comparison.kind === "agreement") return EXIT_STATUS.success;
  print(`To repeat this run, add --seed ${script.seed}.\n`);
  return EXIT_STATUS.difference;
}

export const diffCommand = defineCommand({
  usage: "diff <files..>",
  summary: "Compare native code and the simulator, step by step",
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
