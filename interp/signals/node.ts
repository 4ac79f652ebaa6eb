/** What the machine knows about a signal besides its cell. None of these links is counted. */
import type { Op } from "../code/op.js";
import type { Cell } from "../heap/cell.js";

/** A channel or a signal, as something to wait on. */
export interface Source {
  subscribers: Subscription | undefined;
  /** A signal's subscriptions to sources that may still fire. A channel has 1, for the world. */
  liveSources: number;
}

/** The tail of `listener` ticks when `source` fires. */
export interface Subscription {
  readonly source: Source;
  readonly listener: SignalNode;
  /** From a `watch`: it ticks only if the source's head is then `Some`. */
  readonly needsSome: boolean;
  /** Among the source's subscribers. */
  previous: Subscription | undefined;
  next: Subscription | undefined;
  /** The listener's next subscription. */
  sibling: Subscription | undefined;
}

export interface Port {
  readonly number: number;
  readonly connection: number;
}

/** An output and a retained signal each own their signal. */
export interface Output {
  readonly order: number;
  readonly signal: Cell;
  readonly printer: Cell;
  readonly port: Port | undefined;
}

export interface Retained {
  readonly order: number;
  readonly signal: Cell;
}

export interface SignalNode extends Source {
  readonly cell: Cell;
  readonly number: number;
  /** The cell may be older, if it was reused. */
  readonly madeAt: Op | undefined;
  previous: SignalNode | undefined;
  next: SignalNode | undefined;
  /** Labels rise along the signal list. */
  label: number;
  /** The epoch of its last update. */
  updatedIn: number;
  /** Its tail has ticked, and it waits for its turn. */
  due: boolean;
  subscriptions: Subscription | undefined;
  /** The indirections that point at it. */
  followers: Set<SignalNode> | undefined;
  outputs: Output[] | undefined;
  retained: Retained[] | undefined;
}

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
    due: false,
    subscriptions: undefined,
    followers: undefined,
    outputs: undefined,
    retained: undefined,
  };
}
