/** Forcing a `Delayed` value. */
import { callWith, getSlot, setSlot } from "../code/frames.js";
import { stage } from "../code/op.js";
import type { Cell, Op, Value } from "../model.js";
import { checkLive, faultOn } from "../errors.js";
import { open } from "../heap/heap.js";
import { apply } from "./apply.js";

const FORCING = "forcing a Delayed value";
const UNIT_ARGUMENT: readonly Value[] = [0];

/** Slots: the value, which it consumes. */
export const FORCE: Op = stage(FORCING, 1, (state) => {
  const delayed = getSlot(state, 0) as Cell;
  if (delayed.layout.kind === "delay") {
    return apply(state, open(state, delayed)[0] as Cell, UNIT_ARGUMENT);
  }
  checkLive(delayed);
  if (delayed.layout.kind !== "ostar") throw faultOn("wrong shape", delayed, "is forced");
  const fields = open(state, delayed);
  setSlot(state, 0, fields[1]);
  return callWith(state, FORCE_ARGUMENT, FORCE, fields[0]);
});

/** Slots: the delayed argument, the function. */
const FORCE_ARGUMENT = stage(FORCING, 1, (state) => {
  const argument = getSlot(state, 0);
  setSlot(state, 0, getSlot(state, 1));
  return callWith(state, APPLY_FORCED, FORCE, argument);
});

/** Slots: the function, the argument. */
const APPLY_FORCED = stage(FORCING, 1, (state) =>
  apply(state, getSlot(state, 0) as Cell, [getSlot(state, 1) as Value]),
);
