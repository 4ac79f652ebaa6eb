/** Running a program on the reference machine, with the process's own input and output. */
import { keepHistories } from "../../interp/debugger/inspect/history.js";
import { runMachine } from "../../interp/run.js";
import { printable } from "../../src/support/diagnostics/render.js";
import type { Program } from "../../src/ir/ir.js";
import { formatRuntimeError } from "../../src/trace/runtime-error.js";
import { machineMemoryBudget } from "../host/limits.js";
import { openMeasures } from "./measures.js";
import { reportsOf, type RunArguments } from "./options.js";
import { readScript } from "./script.js";
import { openWorld } from "../world/index.js";
import { printError } from "../host/print.js";
import { helperFor, needsHelper } from "../world/foreign/build.js";

/** About how many times more a cell takes when its history is kept. */
const HISTORY_OVERHEAD = 4;

export async function simulate(program: Program, args: RunArguments): Promise<number> {
  const script = args.events === undefined ? undefined : readScript(args.events, program);
  // A fault in the C is reported before the program starts, as it is for native code.
  if (needsHelper(program.outside)) await helperFor(program.outside);
  const measures = openMeasures(args);
  const world = openWorld({
    script,
    recordPath: args.record,
    seed: args.seed,
    arguments: args.arguments,
    outside: program.outside,
  });
  let history: readonly string[] = [];
  const options = {
    ...reportsOf(args),
    onRecord: measures.onRecord,
    memoryBudget: machineMemoryBudget() / (args.unchecked ? HISTORY_OVERHEAD : 1),
    ...(args.unchecked ? keepHistories((lines) => (history = lines)) : {}),
  };
  const outcome = await runMachine(program, world, options).finally(() => world.close());
  if (outcome.error) printError(`${formatRuntimeError(outcome.error)}\n`);
  for (const line of history) printError(`${printable(line)}\n`);
  measures.finish(outcome.counters);
  return outcome.status;
}
