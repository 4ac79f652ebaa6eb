/** The event loop and the five parts of a step, as `docs/machine.md` numbers them. */
import type { WorldEvent } from "../../src/events/world.js";
import { OWN_CHANNEL } from "../../src/ir/outside.js";
import { askWorld, callWith, getSlot, returnValue, setSlot } from "../code/frames.js";
import { stage } from "../code/op.js";
import type { Cell, Op, SentEvent, State, Step, Value } from "../model.js";
import { faultOn, ProgramError } from "../errors.js";
import { drop } from "../heap/heap.js";
import { fromPlain } from "../primitives/plain-values.js";
import { reportSignals } from "../reports/reports.js";
import { startVisits, visitNext, waitedOnTest } from "../signals/scheduler.js";
import { dropHeadsBeforeStep } from "../signals/stale-heads.js";
import { takeSent } from "../signals/sent.js";
import { beginUpdate, takeOver } from "../signals/update.js";
import { freshMark } from "../state.js";
import { ADVANCE, currentStep } from "./advance.js";
import { PRINT, releaseOutput, releaseRetained } from "./outputs.js";

const STEPPING = "running a step";

export const EVENT_LOOP = stage(STEPPING, 0, (state) => {
  if (state.step !== undefined) throw new ProgramError("the event loop is already running");
  reportSignals(state, "After init, ");
  state.host.onMoment?.("start", state);
  return NEXT_EVENT;
});

/** The machine stands here between steps. */
export const NEXT_EVENT: Op = stage(STEPPING, 0, (state) => {
  const sent = takeSent(state);
  if (sent === undefined) {
    return askWorld(state, state.host.world.nextEvent(waitedOnTest(state)), START_STEP);
  }
  // The value may be any data, which the heap shows and the event does not.
  const event = { channel: sent.channel.layout.tag, row: OWN_CHANNEL, value: "" };
  return startStep(state, event, sent);
});

const START_STEP = stage(STEPPING, 0, (state) => {
  const event = state.answer as WorldEvent | undefined;
  return event === undefined ? returnValue(state, 0) : startStep(state, event);
});

function startStep(state: State, event: WorldEvent, sent?: SentEvent): Op | undefined {
  if (state.host.infoHeap) state.host.stepStart = performance.now();
  state.counters.steps++;
  const step: Step = {
    event,
    sentOn: sent?.channel,
    value: sent ? sent.value : valueOfEvent(state, event),
    current: undefined,
    leavesTail: false,
    cache: undefined,
    outputs: [],
    retained: [],
    finishedOutputs: [],
    tickedMark: freshMark(state),
    silentMark: freshMark(state),
    quits: false,
  };
  state.step = step;
  dropHeadsBeforeStep(state, state.channels.get(event.channel));
  startVisits(state, step);
  return updateNext(state, step);
}

function valueOfEvent(state: State, { value }: WorldEvent): Value {
  return value === "" ? state.image.stringOf(value) : fromPlain(state, value);
}

/** Keeps the signal's cell in slot 0 while it is updated. */
function updateNext(state: State, step: Step): Op | undefined {
  const node = visitNext(state);
  if (node === undefined) {
    step.outputs.sort(byOrder);
    setSlot(state, 0, 0);
    return PRINT_NEXT;
  }
  setSlot(state, 0, node.cell);
  const tail = beginUpdate(state, step, node);
  const { shape } = tail.layout;
  if (shape?.kind !== "fused" || shape.update === undefined || tail.count !== 1) {
    return callWith(state, TAKE_OVER, ADVANCE, tail);
  }
  return callWith(state, UPDATED, state.image.codeOf(shape.update).entry, tail);
}

/** Slots: the signal, what its tail advanced to. */
const TAKE_OVER = stage(STEPPING, 1, (state) => {
  takeOver(state, getSlot(state, 1) as Cell);
  return moveOn(state);
});

const UPDATED = stage(STEPPING, 1, moveOn);

function moveOn(state: State): Op | undefined {
  const step = currentStep(state);
  const signal = getSlot(state, 0) as Cell;
  if (step.current !== undefined) {
    throw faultOn("malformed code", signal, "got no head and tail from its update function");
  }
  // A signal that became an indirection has moved the cursor already, by leaving the list.
  const { signals } = state;
  if (signals.cursor?.cell === signal) signals.cursor = signals.cursor.next;
  return updateNext(state, step);
}

function byOrder(left: { order: number }, right: { order: number }): number {
  return left.order - right.order;
}

/** Slots: how many of the step's outputs have printed. */
const PRINT_NEXT = stage(STEPPING, 1, (state, op) => {
  const step = currentStep(state);
  const printed = getSlot(state, 0) as number;
  if (printed === step.outputs.length) return endStep(state, step);
  setSlot(state, 0, printed + 1);
  return callWith(state, op, PRINT, step.outputs[printed]);
});

function endStep(state: State, step: Step): Op | undefined {
  for (const [later, result] of step.cache ?? []) {
    drop(state, result);
    drop(state, later);
  }
  for (const retained of step.retained.sort(byOrder)) releaseRetained(state, retained);
  for (const output of step.finishedOutputs.sort(byOrder)) releaseOutput(state, output);
  drop(state, step.value);

  const { host } = state;
  if (host.infoHeap) host.stepTime += performance.now() - host.stepStart;
  reportSignals(state, "");
  host.onMoment?.("step", state);
  state.step = undefined;
  state.epoch++;
  if (step.sentOn !== undefined) drop(state, step.sentOn);
  return step.quits ? returnValue(state, 0) : NEXT_EVENT;
}
