/** Bounds on each stage of a trial, so that a fault that loops is a finding and not a hang. */
import { Script, createContext } from "node:vm";
import type { World } from "../../src/events/world.js";
import type { NativeLimits } from "../compare/native-run.js";

/** A program whose source needs more than these is skipped. A breath is a million tasks. */
export const MAX_EVALUATOR_BREATHS = 2;
export const MAX_OUTPUT_BYTES = 2 ** 20;

/** These are far beyond what any program within the bounds above needs. */
export const MAX_MACHINE_OPS = 30_000_000;
export const MAX_MACHINE_BYTES = 2 ** 29;
export const MAX_COMPILE_MS = 60_000;
export const NATIVE_LIMITS: NativeLimits = { milliseconds: 30_000, bytes: 2 ** 28 };

export function limitOutput(world: World, limit: number, overflow: () => never): World {
  let size = 0;
  return {
    ...world,
    call(row, args): ReturnType<World["call"]> {
      for (const arg of args) if (typeof arg === "string") size += arg.length;
      return size > limit ? overflow() : world.call(row, args);
    },
  };
}

const context = createContext({});
const callWork = new Script("work()");

/** Only a script can be stopped while it computes, so the work is called from one. */
export function withinTimeLimit<T>(work: () => T, timeout = MAX_COMPILE_MS): T {
  context.work = work;
  return callWork.runInContext(context, { timeout }) as T;
}
