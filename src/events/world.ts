/**
 * What a running program sees of the outside. The machine and the evaluator do no I/O of their
 * own: they are given a scripted world or a live one. All text is bytes, one in each character.
 */
import { type CALLS, CHANNELS } from "../ir/outside.js";
import type {
  CallName,
  CallRow,
  ChannelRow,
  OutsideValue,
  ValueOfType,
  ValuesOf,
} from "../ir/outside.js";
import type { Address } from "./events.js";

export const CONSOLE_CHANNEL = CHANNELS.console.number;
export const KEYBOARD_CHANNEL = CHANNELS.keyboard.number;

export interface WorldEvent {
  readonly channel: number;
  readonly row: ChannelRow;
  /** Of the row's type. */
  readonly value: OutsideValue;
}

/** A failure that becomes a runtime error at the place of the call, such as a port in use. */
export class WorldError extends Error {}

/** A scripted world returns a promise only for a real call. */
export type Eventually<T> = T | Promise<T>;

/** Goes on at once where there is nothing to wait for. */
export function andThen<T, U>(value: Eventually<T>, next: (value: T) => U): Eventually<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** The real side of the features' rows. */
export interface RealOutside {
  call(row: CallRow, args: readonly OutsideValue[]): Eventually<OutsideValue>;
  /** For an address's first channel, and for its last. */
  open(address: Address): Eventually<void>;
  close(address: Address): void;
  /** Before each event is chosen. */
  endStep(): void;
}

export interface World {
  readonly seed: bigint;
  /** Of the rows of `CALLS`, one whose result is `unit` never waits. */
  call(row: CallRow, args: readonly OutsideValue[]): Eventually<OutsideValue>;
  /** Gives the channel's number. They follow those of the standing channels, in order. */
  open(address: Address): Eventually<number>;
  closeChannel(channel: number): void;
  /** Gives nothing when no channel that is waited on can produce again, or the script is over. */
  nextEvent(isWaitedOn: (channel: number) => boolean): Eventually<WorldEvent | undefined>;
  /** Called now and then during a long computation, so that a live world can see a Ctrl-C. */
  breathe(): Eventually<void>;
}

type Handler<Row extends CallRow> = (
  ...args: ValuesOf<Row["params"]>
) => Row["result"] extends "unit" ? void : Eventually<ValueOfType[Row["result"]]>;

/** What a world does for each call, typed by its row. */
export type CallHandlers = { readonly [Name in CallName]: Handler<(typeof CALLS)[Name]> };

type AnyHandler = (...args: readonly OutsideValue[]) => Eventually<OutsideValue> | undefined;

/** A call without a handler touches nothing: it gives a new handle, if its row asks for one. */
export function callsThrough(handlers: Partial<CallHandlers>): World["call"] {
  const byName = handlers as Readonly<Record<string, AnyHandler | undefined>>;
  let handles = 0n;
  return ({ name, result }, args) => {
    const handler = byName[name];
    if (handler !== undefined) return handler(...args) ?? null;
    if (result === "handle") return handles++;
    if (result === "unit") return null;
    throw new WorldError(`this run has no answer to \`${name}\``);
  };
}
