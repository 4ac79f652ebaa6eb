/** An event script as data. `docs/events.md` gives its text form. All text is bytes. */
import type { ChannelRow, OutsideValue } from "../ir/outside.js";

/** What a channel listens to. A row without an argument has 0. */
export interface Address {
  readonly row: ChannelRow;
  readonly argument: bigint;
}

/** A value of the row's type, for every channel that is open at the address. */
export interface Message extends Address {
  readonly kind: "message";
  readonly value: OutsideValue;
}

export function messageOf(row: ChannelRow, value: OutsideValue, argument = 0n): Message {
  return { kind: "message", row, argument, value };
}

export interface Advance {
  readonly kind: "advance";
  readonly milliseconds: bigint;
  /** Of the timers due at the very end, the last channel that fires. All do if this is absent. */
  readonly through?: number;
}

export type ScriptEvent = Message | Advance;

export interface CallResult {
  readonly kind: "result";
  /** The name, the arguments and the result's type, as `spellCall` gives them. */
  readonly call: string;
  readonly value: OutsideValue;
}

export interface EventScript {
  readonly seed?: bigint;
  /** The program's, for calls that are not replayed. They are no part of a script's text. */
  readonly arguments?: readonly string[];
  /** With these, even none, a run is a replay: it reaches no feature's handler or driver. */
  readonly results?: readonly CallResult[];
  /** It says `format 2`, so it holds all that happened, and its end is not the end of the input. */
  readonly isWhole?: boolean;
  readonly events: readonly ScriptEvent[];
}
