/** The frames of the machine's stack, and the variables in them. */
import type { Variable } from "../../../src/ir/ir.js";
import { memo } from "../../../src/support/memo.js";
import { Ledger } from "../../../src/ir/check/ledger.js";
import type { Hole, Image, Op, State, Value } from "../../model.js";

export interface Frame {
  /** 0 is the innermost. */
  readonly number: number;
  /** The op that is next in the innermost frame, and the call that is running in any other. */
  readonly op: Op;
  readonly base: number;
}

export interface Local {
  readonly variable: Variable;
  /** Of a hole, all that has been built. */
  readonly value: Value;
  /** How many references the code owns through it. */
  readonly owned: number;
}

export function* framesOf(state: State): Generator<Frame> {
  let { op, base } = state;
  for (let number = 0; op !== undefined && base > 0; number++) {
    yield { number, op, base };
    op = state.stack[base - 1] as Op;
    base -= op.top + 1;
  }
}

const ledgers = new WeakMap<Image, Ledger>();
/** A deep stack has many frames that wait at one call. */
const ownedDuringCalls = new WeakMap<Op, ReadonlyMap<Variable, number>>();

export function ledgerOf(image: Image): Ledger {
  return memo(ledgers, image, () => new Ledger(image.program));
}

/** A routine of the machine has none. */
export function localsOf(state: State, { number, op, base }: Frame): Local[] {
  const { node } = op;
  if (node === undefined) return [];
  const { image } = state;
  const { source, slots } = image.codeOf(op.owner);
  const ledger = ledgerOf(image);
  const counts =
    number === 0
      ? ledger.ownedAt(source, node, "before")
      : memo(ownedDuringCalls, op, () => ledger.ownedAt(source, node, "during"));
  return Array.from(counts, ([variable, owned]) => {
    const slot = state.stack[base + slots.get(variable)!];
    return {
      variable,
      owned,
      value: variable.repr === "hole" ? (slot as Hole).root : (slot as Value),
    };
  });
}
