/**
 * The records of a trace, one JSON line each. Both back ends write the keys in the order given
 * here and with no spaces, so equal runs give equal lines. Text is the program's bytes read as
 * UTF-8, where an invalid byte NN stands as the lone surrogate `\udcNN`.
 */
import type { Place } from "../support/diagnostics/diagnostic.js";

export const TRACE_HEADER = { format: "rizzo-trace", version: 1 } as const;

export interface Counters {
  steps: number;
  allocs: number;
  frees: number;
  reuses: number;
  incs: number;
  decs: number;
  peakLive: number;
  /** Before the exit, the cells that are live so far. */
  liveAtExit: number;
  signalsCreated: number;
  signalsVisited: number;
  peakSignals: number;
  arrayAllocs: number;
  arrayCopies: number;
  maxRelease: number;
}

/**
 * `42` or `1.5` for a scalar, `#7` for a cell, `tag 0` for an immediate (`unset` too), `text abc`
 * for an immortal string, and `static NAME` for an immortal shape, function or channel.
 */
export type TracedField = string;

export interface TracedCell {
  /** The allocation number, from 0. A reused cell keeps it. */
  readonly id: number;
  /** A shape's kind, `array`, `closure`, `string`, `slice`, `channel`, `indirection` or `token`. */
  readonly kind: string;
  /** A shape's or function's name, a string's text, `int [2, 3]`, `timer`, `port`, or empty. */
  readonly name: string;
  /** A data shape's tag, or a channel's number; otherwise 0. */
  readonly tag: number;
  readonly count: number;
  /** In source order. A slice has its owner, and an indirection its target. */
  readonly fields: readonly TracedField[];
}

export interface TracedSignal {
  readonly number: number;
  readonly cell: number;
  readonly updated: boolean;
}

export interface TracedEvent {
  readonly channel: number;
  /** A timer's value is in decimal. */
  readonly value: string;
}

export interface Snapshot {
  /** `start` as the event loop starts, `step` after each step, `end` when `main` has returned. */
  readonly at: "start" | "step" | "end";
  /** The steps taken so far. */
  readonly step: number;
  readonly event: TracedEvent | null;
  /** What was written, and what was sent to ports, since the record before. */
  readonly output: string;
  readonly sent: readonly { readonly port: number; readonly text: string }[];
  /** Every live cell, by allocation number. */
  readonly cells: readonly TracedCell[];
  /** The signal list, in order. */
  readonly signals: readonly TracedSignal[];
  /** In constant-time mode only: the `cells` with count 0, in the order they will be handed out. */
  readonly freeList?: readonly number[];
  readonly counters: Counters;
}

export interface RuntimeError {
  readonly place: Place;
  readonly message: string;
}

/** The last record: after the clean-up, or at a runtime error, which has no clean-up. */
export interface Exit {
  readonly at: "exit";
  readonly status: number;
  readonly error: RuntimeError | null;
  readonly output: string;
  readonly sent: Snapshot["sent"];
  readonly counters: Counters;
}

export type TraceRecord = Snapshot | Exit;
