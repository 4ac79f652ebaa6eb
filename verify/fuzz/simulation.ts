/** A bounded run on the machine, one instruction at a time, which counts what it meets. */
import type { Cell, HeapObserver, State } from "../../interp/model.js";
import { createMachine, execute, receiveAnswer } from "../../interp/machine.js";
import { errorOf, type MachineError } from "../../interp/run.js";
import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { memo } from "../../src/support/memo.js";
import type { Node } from "../../src/ir/walk.js";
import { formatRuntimeError } from "../../src/trace/runtime-error.js";
import type { Behaviour } from "../compare/difference.js";
import { observeWorld } from "../compare/observed-world.js";
import { bytesCopiedInto, type Cost } from "./cost.js";
import { Caught } from "./finding.js";
import { formsOf, reuseIn } from "./fired.js";
import { MAX_MACHINE_BYTES, MAX_MACHINE_OPS, MAX_OUTPUT_BYTES, limitOutput } from "./limits.js";
import { addTo, type Counts } from "./tally.js";

const ERROR_STATUS = 1;

export interface Simulation extends Behaviour {
  readonly steps: number;
  readonly cost: Cost;
  readonly forms: Counts;
  readonly reuses: Counts;
}

type Visits = Map<Node, { times: number }>;

async function runToEnd(state: State, visits: Visits, afterEach: () => void): Promise<void> {
  for (let ops = 0; state.status === undefined; ops++) {
    if (ops > MAX_MACHINE_OPS) {
      const description = `the run goes on after ${MAX_MACHINE_OPS} operations, but the source ends`;
      throw new Caught("evaluator", "no end", description);
    }
    const node = state.op?.node;
    if (node) memo(visits, node, () => ({ times: 0 })).times++;
    execute(state, 1);
    if (state.host.awaited !== undefined) await receiveAnswer(state);
    afterEach();
  }
}

function countForms(visits: Visits): Counts {
  const forms: Counts = new Map();
  for (const [node, { times }] of visits) {
    for (const form of formsOf(node)) addTo(forms, form, times);
  }
  return forms;
}

/** Throws `Caught` at a fault in the IR. */
export async function simulate(program: Program, script: EventScript): Promise<Simulation> {
  const { world, written } = observeWorld(script, program);
  const bounded = limitOutput(world, 2 * MAX_OUTPUT_BYTES, () => {
    throw new Caught("evaluator", "no end", "the run writes far more than the source does");
  });
  const visits: Visits = new Map();
  const reuses: Counts = new Map();
  // A cell has its contents only after the instruction that allocates it.
  const newCells: Cell[] = [];
  let bytesCopied = 0;
  const weighNewCells = (): void => {
    for (let cell = newCells.pop(); cell; cell = newCells.pop()) {
      bytesCopied += bytesCopiedInto(cell);
    }
  };
  const observer: HeapObserver = (operation, cell, { op }) => {
    if (operation === "alloc") newCells.push(cell);
    const reuse = reuseIn(operation, cell, op?.node);
    if (reuse) addTo(reuses, reuse);
  };
  const state = createMachine(program, bounded, { observer, memoryBudget: MAX_MACHINE_BYTES });
  let error: MachineError | undefined;
  try {
    await runToEnd(state, visits, weighNewCells);
  } catch (thrown) {
    error = errorOf(state, thrown);
  }
  if (error?.fault) throw new Caught("simulator", error.fault.kind, formatRuntimeError(error));
  const status = state.status ?? ERROR_STATUS;
  const { steps, allocs } = state.counters;
  const cost = { allocations: allocs, bytesCopied };
  return { ...written(), status, error, steps, cost, forms: countForms(visits), reuses };
}
