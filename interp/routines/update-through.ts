/** Updating the current signal to what another `Later` value than its tail advances to. */
import { callWith, getSlot, returnValue } from "../code/frames.js";
import { stage } from "../code/op.js";
import { checkLive } from "../errors.js";
import type { Cell, Op } from "../model.js";
import { takeOver } from "../signals/update.js";
import { ADVANCE, currentStep } from "./advance.js";

const UPDATING = "updating a signal";

/** Slots: the value, which it consumes. */
export const UPDATE_THROUGH: Op = stage(UPDATING, 1, (state) => {
  const later = getSlot(state, 0) as Cell;
  checkLive(later);
  const { shape } = later.layout;
  if (shape?.kind !== "fused" || shape.update === undefined || later.count !== 1) {
    return callWith(state, TAKE_OVER, ADVANCE, later);
  }
  currentStep(state).leavesTail = true;
  return state.image.codeOf(shape.update).entry;
});

/** Slots: the value, what it advanced to. */
const TAKE_OVER = stage(UPDATING, 1, (state) => {
  takeOver(state, getSlot(state, 1) as Cell);
  return returnValue(state, 0);
});
