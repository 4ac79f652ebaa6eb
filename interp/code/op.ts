/** Decoded code. Nothing here holds any state of a run, so copies of a run can share it. */
import type { Instruction, IrFunction, Terminator, Variable } from "../../src/ir/ir.js";
import type { State } from "../state.js";

/** Does one instruction and gives the next; nothing if the machine must wait or has finished. */
export type Handler = (state: State, op: Op) => Op | undefined;

export interface Op {
  readonly run: Handler;
  /** What follows it, and so where a call that it makes returns to. */
  next: Op | undefined;
  /** How many slots of the frame are in use. Its results go in the slots after those. */
  readonly top: number;
  /** The IR that it was decoded from, with its place. The machine's own routines have none. */
  readonly node: Instruction | Terminator | undefined;
  /** The name of its function, or what its routine does. */
  readonly owner: string;
}

/** Where a call, a branch or a jump goes. */
export interface Target {
  entry: Op | undefined;
}

/** Until its first call, a function's entry is an op that decodes it. */
export interface Code extends Target {
  readonly source: IrFunction;
  readonly arity: number;
  readonly slots: Map<Variable, number>;
}

/** A slot of the frame, or if negative the complement of an index into the image's literals. */
export type Operand = number;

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
