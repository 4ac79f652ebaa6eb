/** The files of `--stats` and `--trace`, for a run on the simulator. */
import { encodeRecord, encodeStats } from "../../src/trace/encode.js";
import { TRACE_HEADER, type Counters, type TraceRecord } from "../../src/trace/trace.js";
import type { MeasureArguments } from "./options.js";
import { openLineWriter, writeOutput } from "../host/outputs.js";

export interface Measures {
  /** Absent without `--trace`, so that the machine takes no snapshots. */
  readonly onRecord?: (record: TraceRecord) => void;
  finish(counters: Counters): void;
}

export function openMeasures(args: MeasureArguments): Measures {
  const trace = args.trace === undefined ? undefined : openLineWriter(args.trace);
  trace?.writeLine(JSON.stringify(TRACE_HEADER));
  return {
    onRecord: trace && ((record) => trace.writeLine(encodeRecord(record))),
    finish(counters) {
      trace?.close();
      if (args.stats !== undefined) writeOutput(args.stats, `${encodeStats(counters)}\n`);
    },
  };
}
