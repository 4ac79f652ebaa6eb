/** A machine that can be run a few instructions at a time. `run.ts` drives it to the end. */
import type { World } from "../src/events/world.js";
import type { Program } from "../src/ir/ir.js";
import type { TraceRecord } from "../src/trace/trace.js";
import { LazyImage } from "./code/image.js";
import type { Cell, HeapObserver, Host, MomentObserver, State } from "./model.js";
import { reportAllocation } from "./reports/reports.js";
import { takeSnapshot } from "./reports/trace.js";
import { START } from "./routines/program.js";
import { createState } from "./state.js";

export const DEFAULT_MEMORY_BUDGET = 2 ** 30;

export interface MachineOptions {
  readonly debugInfo?: boolean;
  readonly debugMalloc?: boolean;
  readonly infoHeap?: boolean;
  readonly onRecord?: (record: TraceRecord) => void;
  /** For a tool that reads the state itself, where whole records would cost too much. */
  readonly onMoment?: MomentObserver;
  readonly observer?: HeapObserver;
  /** Given the cell that a fault is about, as the fault ends the run. */
  readonly onFault?: (cell: Cell) => void;
  /** Bytes of the JavaScript heap for cells and the stack. Keep it to half of that heap's limit. */
  readonly memoryBudget?: number;
}

export function createMachine(program: Program, world: World, options: MachineOptions): State {
  const host: Host = {
    world,
    observer: heapObserverFor(options),
    onMoment: momentObserverFor(options),
    debugInfo: options.debugInfo ?? false,
    infoHeap: options.infoHeap ?? false,
    awaited: undefined,
    stepStart: 0,
    stepTime: 0,
  };
  const budget = options.memoryBudget ?? DEFAULT_MEMORY_BUDGET;
  return createState(new LazyImage(program), host, START, budget);
}

function momentObserverFor({ onRecord, onMoment }: MachineOptions): MomentObserver | undefined {
  if (onRecord === undefined) return onMoment;
  return (at, state) => {
    onMoment?.(at, state);
    onRecord(takeSnapshot(state, at));
  };
}

function heapObserverFor({ debugMalloc, observer }: MachineOptions): HeapObserver | undefined {
  if (debugMalloc !== true) return observer;
  return (operation, cell, state) => {
    reportAllocation(operation, cell, state);
    observer?.(operation, cell, state);
  };
}

/**
 * Runs at most `budget` ops: IR instructions, and the stages of the machine's own routines, which
 * `state.instructions` leaves out. Stops early to wait for the world, and at the end of the run.
 * If it throws, `state.op` is the op that failed.
 */
export function execute(state: State, budget: number): void {
  let { op } = state;
  let instructions = 0;
  try {
    for (let left = budget; left > 0 && op !== undefined; left--) {
      if (op.node !== undefined) instructions++;
      op = op.run(state, op);
      state.op = op;
    }
  } finally {
    state.instructions += instructions;
  }
}

/** Waits for the world's answer, if the machine stopped for one, and makes it ready to go on. */
export async function receiveAnswer(state: State): Promise<void> {
  const { awaited } = state.host;
  if (awaited === undefined) return;
  state.host.awaited = undefined;
  state.answer = await awaited;
  state.op = state.resume;
}
