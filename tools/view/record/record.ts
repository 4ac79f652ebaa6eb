/**
 * Records a run on the machine, at the moments of a trace. It goes one op at a time, which shows
 * what code ran in each step, and takes no snapshots, which would cost far more than the run.
 */
import { inputUseOf } from "../../../src/ir/outside.js";
import type { Op, State } from "../../../interp/model.js";
import { ProgramError } from "../../../interp/errors.js";
import { createMachine, execute } from "../../../interp/machine.js";
import { takeExit, takeOutput, traceEvent } from "../../../interp/reports/trace.js";
import { errorOf, statusOf } from "../../../interp/run.js";
import type { EventScript } from "../../../src/events/script.js";
import { createScriptedWorld } from "../../../src/events/scripted.js";
import type { Program } from "../../../src/ir/ir.js";
import type { Node } from "../../../src/ir/walk.js";
import { isExhaustion } from "../../../src/trace/runtime-error.js";
import type { RuntimeError } from "../../../src/trace/trace.js";
import type { Moment } from "../recording.js";
import type { RunWriter } from "../run-writer.js";
import { FrameCapture } from "./capture.js";
import type { SignalLabels } from "./signal-labels.js";
import { SignalNames } from "./signal-names.js";

export interface RecordingPlan {
  readonly program: Program;
  readonly script: EventScript;
  readonly lineOfNode: ReadonlyMap<Node, number>;
  /** Absent for printed IR, which has no source. */
  readonly labels?: SignalLabels;
  readonly memoryBudget?: number;
  /** A run that takes more ops is cut short, with an error that says so. */
  readonly maxOps?: number;
}

/** Gives the runtime error, if one ends the run. */
function runNotingOps(
  state: State,
  ran: Set<Op>,
  maxOps: number,
  names?: SignalNames,
): RuntimeError | undefined {
  try {
    for (let { op } = state, left = maxOps; op !== undefined; op = state.op) {
      if (left-- === 0) throw new ProgramError("the run is too long to replay any further");
      if (op.node !== undefined) ran.add(op);
      names?.enter(state, op);
      execute(state, 1);
    }
    return undefined;
  } catch (thrown) {
    const { place, message } = errorOf(state, thrown);
    return { place, message };
  }
}

export function recordRun(plan: RecordingPlan, writer: RunWriter): void {
  const { program, script, memoryBudget } = plan;
  const names = plan.labels && new SignalNames(program, plan.labels);
  const capture = new FrameCapture(writer.sorts, plan.lineOfNode, names);
  const ran = new Set<Op>();

  function addMoment(at: Moment["at"], state: State): void {
    const { steps } = state.counters;
    const moment = { at, step: steps, event: traceEvent(state), ...takeOutput(state) };
    writer.add(moment, capture.frameOf(state, ran));
    ran.clear();
  }

  const { usesKeyboard } = inputUseOf(program);
  const world = createScriptedWorld(script, { usesKeyboard, write: () => undefined });
  const state = createMachine(program, world, {
    memoryBudget,
    onMoment: addMoment,
    observer: names?.observe,
  });
  const error = runNotingOps(state, ran, plan.maxOps ?? Infinity, names);
  if (isExhaustion(error)) {
    // There is no room for a copy of this heap, so the run ends as its trace would.
    writer.addRecord(takeExit(state, statusOf(state), error));
  } else {
    writer.ending = { status: statusOf(state), error: error ?? null, isHeapStale: false };
    addMoment("exit", state);
  }
}
