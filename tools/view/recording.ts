/** What `rizzo view` stores in its page. It is all plain JSON data. */
import type { Place } from "../../src/support/diagnostics/diagnostic.js";
import type { SourceFile } from "../../src/support/source.js";
import type { RuntimeError, Snapshot, TraceRecord, TracedEvent } from "../../src/trace/trace.js";

/** One point of the timeline, which stands for one record of a trace. */
export interface Moment {
  readonly at: TraceRecord["at"];
  readonly step: number;
  readonly event: TracedEvent | null;
  readonly output: string;
  readonly sent: Snapshot["sent"];
  readonly liveCells: number;
  readonly liveSignals: number;
}

/** What cells have in common. */
export interface Sort {
  readonly kind: string;
  readonly name: string;
  readonly tag: number;
  /** How many leading fields a fused cell ticks with. A trace does not say. */
  readonly sources?: number;
  /** The names of a record's fields. A trace does not say. */
  readonly labels?: readonly string[];
}

export interface Ending {
  readonly status: number;
  readonly error: RuntimeError | null;
  /** The heap at the exit was not recorded, so the last frame repeats the one before. */
  readonly isHeapStale: boolean;
}

export interface Run {
  readonly name: string;
  readonly moments: readonly Moment[];
  readonly sorts: readonly Sort[];
  /** The first moment of each chunk of frames. */
  readonly chunkStarts: readonly number[];
  /** Absent if a trace stops before its exit. */
  readonly ending?: Ending;
}

export interface IrLine {
  readonly text: string;
  readonly place?: Place;
}

export interface Listing {
  /** The file of `entry` comes first. */
  readonly sources: readonly SourceFile[];
  readonly ir: readonly IrLine[];
}

export interface FirstDifference {
  readonly moment: number;
  readonly subject: string;
  /** What each of the two runs has there. */
  readonly values: readonly [string, string];
  readonly cell?: number;
}

export interface Recording {
  readonly runs: readonly Run[];
  /** A trace does not say what code ran, or where a cell was allocated. */
  readonly isFromTraces: boolean;
  readonly listing?: Listing;
  readonly difference?: FirstDifference;
}

/** Each string is deflated, then base64, so nothing in it can be taken for markup. */
export interface PageData {
  /** A `Recording` as JSON. */
  readonly recording: string;
  /** For each run, its chunks of frames. */
  readonly chunks: readonly (readonly string[])[];
}

/** Where the page's template takes its `PageData`. */
export const DATA_MARKER = '"PAGE_DATA"';
