/** Stored traces, read a line at a time, because they may be larger than memory. */
import { extname } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { compareRecords } from "../../../verify/compare/records.js";
import type { TraceRecord } from "../../../src/trace/trace.js";
import { TraceError, checkHeader, parseRecord } from "../../view/parse-trace.js";
import type { FirstDifference } from "../../view/recording.js";
import type { RunWriter } from "../../view/run-writer.js";
import { CommandFailure, EXIT_STATUS } from "../../host/failure.js";
import { SOURCE_EXTENSION } from "../../driver/file-system.js";
import { chunksOf, firstByteOf, statOf } from "../../host/files.js";

const TRACE_EXTENSIONS = [".jsonl", ".ndjson", ".json", ".trace"];
const OPENING_BRACE = 0x7b;
const MAX_LINE_LENGTH = 2 ** 28;

function* blocksOf(path: string): Generator<string, void> {
  const decoder = new StringDecoder("utf8");
  for (const chunk of chunksOf(path)) yield decoder.write(chunk);
  yield decoder.end();
}

function* linesOf(path: string): Generator<string, void> {
  let unfinished = "";
  for (const block of blocksOf(path)) {
    const lines = block.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines;
    if (unfinished.length > MAX_LINE_LENGTH) throw new TraceError("this line is too long");
  }
  yield unfinished;
}

/** No program starts with a brace. */
export function isTraceFile(path: string): boolean {
  const extension = extname(path);
  if (extension === SOURCE_EXTENSION) return false;
  if (TRACE_EXTENSIONS.includes(extension)) return true;
  const stats = statOf(path);
  return stats !== undefined && !stats.isDirectory() && firstByteOf(path) === OPENING_BRACE;
}

function badTrace(path: string, line: number, message: string): CommandFailure {
  return new CommandFailure(EXIT_STATUS.usage, `${path}:${line}:1: error: ${message}`);
}

function* recordsOf(path: string): Generator<TraceRecord, void> {
  let number = 1;
  let last: TraceRecord | undefined;
  try {
    for (const line of linesOf(path)) {
      if (number === 1) {
        checkHeader(line);
      } else if (line.trim() !== "") {
        if (last?.at === "exit") throw new TraceError("the trace goes on after its exit");
        last = parseRecord(line);
        yield last;
      }
      number++;
    }
  } catch (error) {
    throw error instanceof TraceError ? badTrace(path, number, error.message) : error;
  }
  if (last === undefined) throw badTrace(path, 2, "the trace has no records");
}

function differenceOf(
  moment: number,
  first: TraceRecord | void,
  second: TraceRecord | void,
): FirstDifference | undefined {
  if (!first || !second) {
    const values = first ? (["goes on", "stops"] as const) : (["stops", "goes on"] as const);
    return { moment, subject: "the length of the trace", values };
  }
  const mismatch = compareRecords(first, second);
  if (mismatch === undefined) return undefined;
  const { native = "", simulator = "" } = mismatch.values;
  return { moment, subject: mismatch.subject, values: [native, simulator], cell: mismatch.cell };
}

/** Fills one writer for each path. Of two traces, it also gives the first difference. */
export function readTraces(
  paths: readonly string[],
  writers: readonly RunWriter[],
): FirstDifference | undefined {
  const traces = paths.map(recordsOf);
  let difference: FirstDifference | undefined;
  for (let moment = 0; ; moment++) {
    const records = traces.map((trace) => trace.next().value);
    if (records.every((record) => !record)) return difference;
    for (const [index, record] of records.entries()) if (record) writers[index].addRecord(record);
    if (traces.length === 2) difference ??= differenceOf(moment, records[0], records[1]);
  }
}
