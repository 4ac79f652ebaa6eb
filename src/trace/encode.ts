/** Writes a trace record as its line, with the keys in the order that `trace.ts` declares them. */
import { formatFloat } from "../support/values/float.js";
import type { Counters, Exit, Snapshot, TraceRecord } from "./trace.js";

/** The line has no line ending. */
export function encodeRecord(record: TraceRecord): string {
  return JSON.stringify(record.at === "exit" ? orderExit(record) : orderSnapshot(record));
}

/** What `--stats` writes: the counters, and the share of new values that took an old cell. */
export function encodeStats(counters: Counters): string {
  const { reuses, allocs } = counters;
  const efficiency = formatFloat(reuses === 0 ? 0 : reuses / (reuses + allocs));
  const members = JSON.stringify(orderCounters(counters)).slice(1, -1);
  return `{${members},"reuseEfficiency":${efficiency}}`;
}

function orderSnapshot(record: Snapshot): Snapshot {
  const { event } = record;
  return {
    at: record.at,
    step: record.step,
    event: event && { channel: event.channel, value: event.value },
    output: record.output,
    sent: orderSent(record.sent),
    cells: record.cells.map(({ id, kind, name, tag, count, fields }) => {
      return { id, kind, name, tag, count, fields };
    }),
    signals: record.signals.map(({ number, cell, updated }) => ({ number, cell, updated })),
    freeList: record.freeList,
    counters: orderCounters(record.counters),
  };
}

function orderExit(record: Exit): Exit {
  const { error } = record;
  return {
    at: record.at,
    status: record.status,
    error: error && {
      place: { file: error.place.file, line: error.place.line, column: error.place.column },
      message: error.message,
    },
    output: record.output,
    sent: orderSent(record.sent),
    counters: orderCounters(record.counters),
  };
}

function orderSent(sent: Snapshot["sent"]): Snapshot["sent"] {
  return sent.map(({ port, text }) => ({ port, text }));
}

function orderCounters(counters: Counters): Counters {
  return {
    steps: counters.steps,
    allocs: counters.allocs,
    frees: counters.frees,
    reuses: counters.reuses,
    incs: counters.incs,
    decs: counters.decs,
    peakLive: counters.peakLive,
    liveAtExit: counters.liveAtExit,
    signalsCreated: counters.signalsCreated,
    signalsVisited: counters.signalsVisited,
    peakSignals: counters.peakSignals,
    arrayAllocs: counters.arrayAllocs,
    arrayCopies: counters.arrayCopies,
    maxRelease: counters.maxRelease,
  };
}
