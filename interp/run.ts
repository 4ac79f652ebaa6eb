/** Runs a program on the reference machine, from its globals to its exit. */
import { WorldError } from "../src/events/world.js";
import type { World } from "../src/events/world.js";
import type { Program } from "../src/ir/ir.js";
import type { Counters, RuntimeError } from "../src/trace/trace.js";
import { currentPlace } from "./code/frames.js";
import { Exhausted, MachineFault, ProgramError } from "./errors.js";
import type { Fault } from "./errors.js";
import { createMachine, execute, receiveAnswer } from "./machine.js";
import type { MachineOptions } from "./machine.js";
import { takeExit } from "./reports/trace.js";
import type { State } from "./model.js";

export type { Fault, MachineOptions };

export interface MachineError extends RuntimeError {
  /** Set when the IR is at fault, and not the source program. */
  readonly fault?: Fault;
}

export interface Outcome {
  readonly status: number;
  readonly error?: MachineError;
  readonly counters: Counters;
  readonly instructions: number;
}

const ERROR_STATUS = 1;
const OPS_PER_BREATH = 2_000_000;

export async function runMachine(
  program: Program,
  world: World,
  options: MachineOptions = {},
): Promise<Outcome> {
  const state = createMachine(program, world, options);
  let error: MachineError | undefined;
  try {
    await runToEnd(state);
  } catch (thrown) {
    error = errorOf(state, thrown);
    if (thrown instanceof MachineFault && thrown.cell) options.onFault?.(thrown.cell);
  }
  const status = statusOf(state);
  options.onRecord?.(takeExit(state, status, error));
  const outcome = { status, counters: state.counters, instructions: state.instructions };
  return error === undefined ? outcome : { ...outcome, error };
}

async function runToEnd(state: State): Promise<void> {
  while (state.status === undefined) {
    execute(state, OPS_PER_BREATH);
    if (state.host.awaited !== undefined) {
      await receiveAnswer(state);
    } else if (state.status === undefined) {
      const breath = state.host.world.breathe();
      if (breath !== undefined) await breath;
    }
  }
}

/** Of a run that has ended, in whichever way. */
export function statusOf(state: State): number {
  return state.status ?? ERROR_STATUS;
}

/** The runtime error that a throw from `execute` stands for. Anything else is thrown on. */
export function errorOf(state: State, thrown: unknown): MachineError {
  const { functions, main } = state.image.program;
  const entry = functions.find(({ name }) => name === main);
  if (entry === undefined) throw thrown;
  if (thrown instanceof Exhausted) return { place: entry.place, message: thrown.message };

  const place = currentPlace(state);
  if (thrown instanceof MachineFault) {
    const { message, fault } = thrown;
    return { place: place ?? fault.cell?.allocatedAt ?? entry.place, message, fault };
  }
  if (thrown instanceof ProgramError || thrown instanceof WorldError) {
    return { place: place ?? entry.place, message: thrown.message };
  }
  throw thrown;
}
