/** What the machine knows about a signal besides its cell. None of these links is counted. */
import type { Cell, Op, SignalNode, Source } from "../model.js";

export const HEAD = 0;
export const TAIL = 1;
/** The field of an indirection. */
export const TARGET = 0;

export function createSource(): Source {
  return { subscribers: undefined, liveSources: 1 };
}

export function createNode(cell: Cell, number: number, madeAt?: Op): SignalNode {
  return {
    subscribers: undefined,
    liveSources: 0,
    cell,
    number,
    madeAt,
    previous: undefined,
    next: undefined,
    label: 0,
    updatedIn: 0,
    sureIn: 0,
    due: false,
    subscriptions: undefined,
    followers: undefined,
    outputs: undefined,
    retained: undefined,
  };
}
