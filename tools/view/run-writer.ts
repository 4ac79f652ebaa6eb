/** Collects a run's frames into chunks. Each starts with a key frame of the moment before it. */
import type { TraceRecord } from "../../src/trace/trace.js";
import { ChunkWriter } from "./chunk-stream.js";
import { writeFrame } from "./frame-codec.js";
import { EMPTY_FRAME, SortTable, packCell, type Frame } from "./frame.js";
import type { Ending, Moment, Run } from "./recording.js";

/** Reaching any moment decodes one chunk at most, so these bound the work of a seek. */
const CHUNK_FRAMES = 256;
const CHUNK_BYTES = 1 << 20;
/** A large heap makes chunks longer, or they would be mostly key frames. */
const KEY_FRAMES_PER_CHUNK = 4;

export interface WrittenRun {
  readonly run: Run;
  readonly chunks: readonly string[];
}

export type Compress = (bytes: Uint8Array) => string;

export class RunWriter {
  readonly sorts = new SortTable();
  ending: Ending | undefined;

  private readonly compress: Compress;
  private readonly moments: Moment[] = [];
  private readonly chunkStarts: number[] = [];
  private readonly chunks: string[] = [];
  private last = EMPTY_FRAME;
  private open: { readonly out: ChunkWriter; readonly byteLimit: number } | undefined;

  constructor(compress: Compress) {
    this.compress = compress;
  }

  add(moment: Omit<Moment, "liveCells" | "liveSignals">, frame: Frame): void {
    if (this.open === undefined) {
      const out = new ChunkWriter();
      writeFrame(out, EMPTY_FRAME, this.last);
      this.open = { out, byteLimit: Math.max(CHUNK_BYTES, out.size * KEY_FRAMES_PER_CHUNK) };
      this.chunkStarts.push(this.moments.length);
    }
    writeFrame(this.open.out, this.last, frame);
    this.last = frame;
    const liveCells = Math.max(0, (frame.counters.liveAtExit ?? 0) - frame.freeList.length);
    this.moments.push({ ...moment, liveCells, liveSignals: frame.signals.length });

    const frames = this.moments.length - this.chunkStarts[this.chunkStarts.length - 1];
    if (frames >= CHUNK_FRAMES || this.open.out.size >= this.open.byteLimit) this.closeChunk();
  }

  addRecord(record: TraceRecord): void {
    const { at, output, sent, counters } = record;
    if (record.at === "exit") {
      const isHeapStale = counters.liveAtExit > 0;
      const { cells, signals, freeList } = isHeapStale ? this.last : EMPTY_FRAME;
      const resting = signals.map((signal) => ({ ...signal, updated: false }));
      const moment = { at, step: counters.steps, event: null, output, sent };
      this.ending = { status: record.status, error: record.error, isHeapStale };
      this.add(moment, { cells, signals: resting, freeList, ran: [], counters });
    } else {
      const { step, event, signals, freeList = [] } = record;
      const cells = record.cells.map((cell) => packCell(cell, this.sorts));
      this.add({ at, step, event, output, sent }, { cells, signals, freeList, ran: [], counters });
    }
  }

  finish(name: string): WrittenRun {
    this.closeChunk();
    const { moments, chunkStarts, ending, chunks } = this;
    return { run: { name, moments, sorts: this.sorts.sorts, chunkStarts, ending }, chunks };
  }

  private closeChunk(): void {
    if (this.open !== undefined) this.chunks.push(this.compress(this.open.out.finish()));
    this.open = undefined;
  }
}
