import { encodeRecord } from "../../src/trace/encode.js";
import { isExhaustion } from "../../src/trace/runtime-error.js";
import { TRACE_HEADER, type Exit, type TraceRecord } from "../../src/trace/trace.js";
import type { Difference, Mismatch, Moment } from "./difference.js";
import type { NativeRun } from "./native-run.js";
import { compareRecords } from "./records.js";
import { compareText } from "./text.js";

const EXIT_LINE_START = '{"at":"exit"';

function parseRecord(line: string): TraceRecord | undefined {
  try {
    return JSON.parse(line) as TraceRecord;
  } catch {
    return undefined;
  }
}

/** Holds the simulator's records to the native trace, one pair at a time. */
export class TraceMatcher {
  /** The first difference. */
  difference?: Difference;
  /** The moment of the simulator's latest record that was matched. */
  private moment: Moment = { at: "start", step: 0 };
  private nativeExit?: Exit;
  private waiting: TraceRecord[] = [];
  private readonly native: NativeRun;

  constructor(native: NativeRun) {
    this.native = native;
  }

  get nativeIsExhausted(): boolean {
    return isExhaustion(this.nativeExit?.error);
  }

  add(record: TraceRecord): void {
    if (!this.difference) this.waiting.push(record);
  }

  async matchHeader(): Promise<void> {
    const line = await this.nextLine();
    if (line === undefined) return this.note(await this.earlyEnd());
    const header = JSON.stringify(TRACE_HEADER);
    this.note(compareText("the trace's header", ["native", line], ["simulator", header]));
  }

  async matchWaiting(): Promise<void> {
    for (const record of this.waiting.splice(0)) {
      if (this.difference) return;
      this.moment = { at: record.at, step: record.counters.steps };
      this.note(await this.match(record));
    }
  }

  /** Lets the native process run to its end, and tells whether its trace had more lines. */
  async drain(): Promise<boolean> {
    let hadLines = false;
    while ((await this.nextLine()) !== undefined) hadLines = true;
    return hadLines;
  }

  note(mismatch: Mismatch | undefined): void {
    if (mismatch) this.difference ??= { kind: "difference", moment: this.moment, ...mismatch };
  }

  private async nextLine(): Promise<string | undefined> {
    const line = await this.native.nextLine();
    const record = line?.startsWith(EXIT_LINE_START) ? parseRecord(line) : undefined;
    if (record?.at === "exit") this.nativeExit = record;
    return line;
  }

  private async earlyEnd(): Promise<Mismatch> {
    const { status, stderr } = await this.native.ended;
    const values = { native: `ends with ${status}\n${stderr}`, simulator: "goes on" };
    return { subject: "the native process ended before its trace did", values };
  }

  /** Equal runs give equal lines, so a line is parsed only to say how it differs. */
  private async match(record: TraceRecord): Promise<Mismatch | undefined> {
    const line = await this.nextLine();
    if (line === undefined) return this.earlyEnd();
    const expected = encodeRecord(record);
    if (line === expected) return undefined;
    const parsed = parseRecord(line);
    return (
      (parsed && compareRecords(parsed, record)) ??
      compareText("the text of the trace", ["native", line], ["simulator", expected])
    );
  }
}
