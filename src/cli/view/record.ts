/**
 * Records a run on the machine, at the moments of a trace. It goes one op at a time, which shows
 * what code ran in each step, and takes no snapshots, which would cost far more than the run.
 */
import type { Op } from "../../../interp/code/op.js";
import { createMachine, execute } from "../../../interp/machine.js";
import { EVENT_LOOP } from "../../../interp/routines/event-loop.js";
import { errorOf } from "../../../interp/run.js";
import type { EventScript } from "../../events/script.js";
import { createScriptedWorld } from "../../events/scripted.js";
import type { World, WorldEvent } from "../../events/world.js";
import type { Program } from "../../ir/ir.js";
import type { Node } from "../../ir/walk.js";
import { isExhaustion } from "../../trace/runtime-error.js";
import type { RuntimeError } from "../../trace/trace.js";
import { bytesToText } from "../../values/bytes.js";
import type { Moment } from "../../view/recording.js";
import type { RunWriter } from "../../view/run-writer.js";
import { EXIT_STATUS } from "../failure.js";
import { FrameCapture } from "./capture.js";

const CLEAN_UP_ROUTINE = "cleaning up";

export interface RecordingPlan {
  readonly program: Program;
  readonly script: EventScript;
  readonly lineOfNode: ReadonlyMap<Node, number>;
  readonly memoryBudget?: number;
}

interface ListeningWorld extends World {
  /** What was written and sent since the last call. */
  takeOutput(): Pick<Moment, "output" | "sent">;
}

function listeningWorld({ program, script }: RecordingPlan): ListeningWorld {
  let written = "";
  let sent: { port: number; text: string }[] = [];
  const ports: number[] = [];
  const write = (bytes: string): void => void (written += bytes);
  return {
    ...createScriptedWorld(script, { usesKeyboard: program.usesKeyboard, write }),
    connect: (port) => ports.push(port) - 1,
    send: (connection, bytes) => sent.push({ port: ports[connection], text: bytesToText(bytes) }),
    takeOutput() {
      const taken = { output: bytesToText(written), sent };
      written = "";
      sent = [];
      return taken;
    },
  };
}

export function recordRun(plan: RecordingPlan, writer: RunWriter): void {
  const world = listeningWorld(plan);
  const state = createMachine(plan.program, world, { memoryBudget: plan.memoryBudget });
  const capture = new FrameCapture(writer.sorts, plan.lineOfNode);
  const ran = new Set<Op>();

  function addMoment(at: Moment["at"], epoch: number, cause: WorldEvent | undefined): void {
    const event = cause
      ? { channel: cause.channel, value: bytesToText(String(cause.value)) }
      : null;
    const moment = { at, step: state.counters.steps, event, ...world.takeOutput() };
    writer.add(moment, capture.frameOf(state, epoch, ran));
    ran.clear();
  }

  function runToEnd(): void {
    for (let { op } = state; op !== undefined; op = state.op) {
      const { epoch, step } = state;
      if (op.node !== undefined) ran.add(op);
      else if (op === EVENT_LOOP && step === undefined) addMoment("start", epoch, undefined);
      else if (op.owner === CLEAN_UP_ROUTINE) addMoment("end", epoch, undefined);
      execute(state, 1);
      // A step that reaches no signal starts and ends within a few ops, but never within one.
      if (state.epoch !== epoch) addMoment("step", epoch, step?.event);
    }
  }

  let error: RuntimeError | null = null;
  try {
    runToEnd();
  } catch (thrown) {
    const { place, message } = errorOf(state, thrown);
    error = { place, message };
  }
  const status = state.status ?? EXIT_STATUS.error;
  if (isExhaustion(error)) {
    // There is no room for a copy of this heap, so the run ends as its trace would.
    writer.addRecord({
      at: "exit",
      status,
      error,
      ...world.takeOutput(),
      counters: state.counters,
    });
  } else {
    writer.ending = { status, error, isHeapStale: false };
    addMoment("exit", state.epoch, state.step?.event);
  }
}
