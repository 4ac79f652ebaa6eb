/** Making a feature's call. */
import type { CallRow, OutsideValue } from "../../src/ir/outside.js";
import { askWorld, getSlot, returnValue } from "../code/frames.js";
import { stage } from "../code/op.js";
import type { Op, Value } from "../model.js";
import { fromPlain, toPlain } from "../primitives/plain-values.js";

/** Slots: the arguments. */
export function calling(row: CallRow): Op {
  const activity = `calling ${row.name}`;
  const answered = stage(activity, row.params.length, (state) => {
    const result = state.answer as OutsideValue;
    const value = result === "" ? state.image.stringOf(result) : fromPlain(state, result);
    return returnValue(state, value);
  });
  return stage(activity, row.params.length, (state) => {
    const args = row.params.map((type, slot) => toPlain(getSlot(state, slot) as Value, type));
    return askWorld(state, state.host.world.call(row, args), answered);
  });
}
