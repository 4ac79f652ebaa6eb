/** Applying a closure. */
import { getSlot, pushFrame, returnValue, setSlot } from "../code/frames.js";
import { stage } from "../code/op.js";
import type { Cell, Op, State, Value } from "../model.js";
import { checkLive, faultOn } from "../errors.js";
import { allocate, open } from "../heap/heap.js";

/** Slots: the arguments left over, the function's result. */
const APPLY_REST = stage("applying a closure", 1, (state) =>
  apply(state, getSlot(state, 1) as Cell, getSlot(state, 0) as readonly Value[]),
);

/** A tail call: it takes over the running frame. Consumes the closure and the arguments. */
export function apply(state: State, closure: Cell, args: readonly Value[]): Op | undefined {
  const { layout } = closure;
  const { code } = layout;
  if (code === undefined) {
    checkLive(closure);
    throw faultOn("wrong shape", closure, "is applied as a closure");
  }
  const captured = open(state, closure);
  const missing = code.arity - captured.length;
  if (args.length < missing) {
    return returnValue(state, allocate(state, layout, captured.concat(args)));
  }
  if (args.length > missing) {
    setSlot(state, 0, args.slice(missing));
    pushFrame(state, APPLY_REST);
  }
  for (let index = 0; index < captured.length; index++) setSlot(state, index, captured[index]);
  for (let index = 0; index < missing; index++) {
    setSlot(state, captured.length + index, args[index]);
  }
  return code.entry;
}
