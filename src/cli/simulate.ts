/** Running a program on the reference machine, with the process's own input and output. */
import { getHeapStatistics } from "node:v8";
import { runMachine } from "../../interp/run.js";
import type { Program } from "../ir/ir.js";
import { formatRuntimeError } from "../trace/runtime-error.js";
import { openMeasures } from "./measures.js";
import { reportsOf, type RunArguments } from "./options.js";
import { readScript } from "./script.js";
import { openWorld } from "./world/index.js";
import { printError } from "./print.js";

/** The machine reports `out of memory` well before Node itself would give up. */
export function machineMemoryBudget(): number {
  return getHeapStatistics().heap_size_limit / 2;
}

export async function simulate(program: Program, args: RunArguments): Promise<number> {
  const script = args.events === undefined ? undefined : readScript(args.events);
  const measures = openMeasures(args);
  const world = openWorld({
    script,
    recordPath: args.record,
    seed: args.seed,
    usesConsole: program.usesConsole,
    usesKeyboard: program.usesKeyboard,
  });
  const options = {
    ...reportsOf(args),
    onRecord: measures.onRecord,
    memoryBudget: machineMemoryBudget(),
  };
  const outcome = await runMachine(program, world, options).finally(() => world.close());
  if (outcome.error) printError(`${formatRuntimeError(outcome.error)}\n`);
  measures.finish(outcome.counters);
  return outcome.status;
}
