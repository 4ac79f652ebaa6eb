/** Real calls for the tools that cannot wait for one. */
import { runMachine } from "../../interp/run.js";
import type { CallResult, EventScript } from "../../src/events/events.js";
import { reachesOutside, spellCall } from "../../src/events/results.js";
import { createScriptedWorld } from "../../src/events/scripted.js";
import { andThen, type World } from "../../src/events/world.js";
import type { Program } from "../../src/ir/ir.js";
import { inputUseOf } from "../../src/ir/outside.js";
import { machineMemoryBudget } from "../host/limits.js";
import { Features } from "./features/index.js";

/** The same world, which tells `keep` the result of each feature's call. */
export function keepingResults(world: World, keep: (result: CallResult) => void): World {
  return {
    ...world,
    call(row, args) {
      if (row.feature === undefined) return world.call(row, args);
      return andThen(world.call(row, args), (value) => {
        keep({ kind: "result", call: spellCall(row, args), value });
        return value;
      });
    },
  };
}

/** If the script leaves calls to be made, this makes them in a silent run, and adds the results. */
export async function withResults(program: Program, script: EventScript): Promise<EventScript> {
  if (!reachesOutside(program, script)) return script;
  const real = new Features({ arguments: script.arguments ?? [], outside: program.outside });
  const results: CallResult[] = [];
  const silent = createScriptedWorld(script, { ...inputUseOf(program), real, write() {} });
  const world = keepingResults(silent, (result) => results.push(result));
  const memoryBudget = machineMemoryBudget();
  await runMachine(program, world, { memoryBudget }).finally(() => real.stop());
  return { ...script, results };
}
