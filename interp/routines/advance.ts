/** Advancing a `Later` value that ticked: the table "Advancing" of `docs/machine.md`. */
import type { DataShape, SyncShape } from "../../src/ir/ir.js";
import { callWith, getSlot, returnValue, setSlot } from "../code/frames.js";
import { stage } from "../code/op.js";
import type { Cell, Op, State, Step, Value } from "../model.js";
import { checkLive, faultOn, MachineFault } from "../errors.js";
import { allocate, drop, inc, open } from "../heap/heap.js";
import { hasTicked, headOf } from "../signals/later.js";
import { apply } from "./apply.js";
import { FORCE } from "./force.js";

const ADVANCING = "advancing a Later value";

export function currentStep(state: State): Step {
  if (state.step === undefined) throw new MachineFault("malformed code", "no step is running");
  return state.step;
}

/** Slots: the value, which it consumes. */
export const ADVANCE: Op = stage(ADVANCING, 1, (state, op) => {
  const later = getSlot(state, 0) as Cell;
  checkLive(later);
  const { kind } = later.layout;
  if (kind !== "laterapp" && kind !== "sync" && kind !== "fused") {
    return returnValue(state, advanceSource(state, later));
  }
  if (later.count === 1 || !state.image.mode.shareLaters) return ADVANCE_PARTS.run(state, op);

  const cached = currentStep(state).cache?.get(later);
  if (cached === undefined) {
    inc(state, later);
    return callWith(state, CACHE_RESULT, ADVANCE_PARTS, later);
  }
  inc(state, cached);
  drop(state, later);
  return returnValue(state, cached);
});

/** Slots: the shared cell, its result. */
const CACHE_RESULT = stage(ADVANCING, 1, (state) => {
  const result = getSlot(state, 1) as Value;
  inc(state, result);
  (currentStep(state).cache ??= new Map()).set(getSlot(state, 0) as Cell, result);
  return returnValue(state, result);
});

function notTicked(later: Cell): Error {
  return faultOn("false claim", later, "is advanced, but did not tick");
}

export function channelValue(state: State, channel: Cell): Value {
  if (!hasTicked(state, channel)) throw notTicked(channel);
  const { value } = currentStep(state);
  inc(state, value);
  return value;
}

/** Advances a value that waits directly on a channel or a signal, which runs no code. */
function advanceSource(state: State, later: Cell): Value {
  if (!hasTicked(state, later)) throw notTicked(later);
  const { kind } = later.layout;
  if (kind === "signal" || kind === "indirection") return later;
  if (kind === "tail") return open(state, later)[0];
  const result =
    kind === "watch"
      ? (headOf(later.fields[0] as Cell) as Cell).fields[0]
      : currentStep(state).value;
  inc(state, result);
  drop(state, later);
  return result;
}

/** Slots: a `laterapp`, `sync` or fused cell. */
const ADVANCE_PARTS = stage(ADVANCING, 1, (state) => {
  const later = getSlot(state, 0) as Cell;
  const { shape } = later.layout;
  if (shape?.kind === "fused") return state.image.codeOf(shape.advance).entry;
  if (shape?.kind === "sync") return advanceSync(state, later);
  const fields = open(state, later);
  setSlot(state, 0, fields[0]);
  return callWith(state, FORCE_FUNCTION, ADVANCE, fields[1]);
});

/** Slots: the delayed function, the argument. */
const FORCE_FUNCTION = stage(ADVANCING, 1, (state) => {
  const delayed = getSlot(state, 0);
  setSlot(state, 0, getSlot(state, 1));
  return callWith(state, APPLY_FUNCTION, FORCE, delayed);
});

/** Slots: the argument, the function. */
const APPLY_FUNCTION = stage(ADVANCING, 1, (state) =>
  apply(state, getSlot(state, 1) as Cell, [getSlot(state, 0) as Value]),
);

/** The opened cell stays in slot 0, where the later stages read only its layout. */
function advanceSync(state: State, sync: Cell): Op | undefined {
  const left = sync.fields[0] as Cell;
  const right = sync.fields[1] as Cell;
  const leftTicked = hasTicked(state, left);
  const rightTicked = hasTicked(state, right);
  if (!leftTicked && !rightTicked) throw notTicked(sync);
  open(state, sync);
  if (leftTicked && rightTicked) {
    setSlot(state, 1, right);
    return callWith(state, ADVANCE_RIGHT, ADVANCE, left);
  }
  drop(state, leftTicked ? right : left);
  return callWith(state, leftTicked ? MAKE_LEFT : MAKE_RIGHT, ADVANCE, leftTicked ? left : right);
}

/** Slots: the `sync`, its right side, the left result. */
const ADVANCE_RIGHT = stage(ADVANCING, 2, (state) => {
  const right = getSlot(state, 1);
  setSlot(state, 1, getSlot(state, 2));
  return callWith(state, MAKE_BOTH, ADVANCE, right);
});

/** Slots: the `sync`, the results. */
const MAKE_LEFT = syncResultStage(1, (shape) => shape.left);
const MAKE_RIGHT = syncResultStage(1, (shape) => shape.right);
const MAKE_BOTH = syncResultStage(2, (shape) => shape.both);

function syncResultStage(results: number, choose: (shape: SyncShape) => DataShape): Op {
  return stage(ADVANCING, results, (state) => {
    const shape = choose((getSlot(state, 0) as Cell).layout.shape as SyncShape);
    const first = getSlot(state, 1) as Value;
    const fields = results === 1 ? [first] : [first, getSlot(state, 2) as Value];
    return returnValue(state, allocate(state, state.image.layoutOf(shape), fields));
  });
}
