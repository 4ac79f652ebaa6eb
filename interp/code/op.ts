/** Decoded code. Nothing here holds any state of a run, so copies of a run can share it. */
import type { Handler, Op } from "../model.js";

export function createOp(run: Handler, top: number, node: Op["node"], owner: string): Op {
  return { run, next: undefined, top, node, owner };
}

/**
 * A stage of one of the machine's own routines. It is its own return address: a call made with it
 * keeps `top` slots, and comes back to it with the result in slot `top`.
 */
export function stage(owner: string, top: number, run: Handler): Op {
  const op = createOp(run, top, undefined, owner);
  op.next = op;
  return op;
}
