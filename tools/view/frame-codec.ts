/**
 * A frame as its difference from the frame before; a key frame is the difference from nothing.
 * A cell's numbers are relative to its own last version, or else to the last cell of its sort.
 * Signals that do the same thing thus give the same bytes, which compress to almost nothing.
 */
import type { Counters, TracedSignal } from "../../src/trace/trace.js";
import type { ChunkReader, ChunkWriter } from "./chunk-stream.js";
import { isSameCell, type Field, type Frame, type FrameCell } from "./frame.js";

const END = 0;

/** The fields of the last cell of each sort, in this frame's difference. */
type Models = (readonly Field[] | undefined)[];

export function writeFrame(out: ChunkWriter, before: Frame, frame: Frame): void {
  writeCells(out, before.cells, frame.cells);
  writeSignals(out, before.signals, frame.signals);
  writeNumbers(out, before.freeList, frame.freeList);
  writeNumbers(out, before.ran, frame.ran);
  writeCounters(out, before.counters, frame.counters);
}

export function readFrame(input: ChunkReader, before: Frame): Frame {
  const cells = readCells(input, before.cells);
  const signals = readSignals(input, before.signals);
  const freeList = readNumbers(input, before.freeList);
  const ran = readNumbers(input, before.ran);
  return { cells, signals, freeList, ran, counters: readCounters(input, before.counters) };
}

/** A step forward, which is never 0, and one bit beside it. */
function writeGap(out: ChunkWriter, gap: number, flag: boolean): void {
  out.natural(gap * 2 + (flag ? 1 : 0));
}

function writeCells(
  out: ChunkWriter,
  before: readonly FrameCell[],
  cells: readonly FrameCell[],
): void {
  const models: Models = [];
  let lastId = -1;
  let next = 0;
  const mention = (id: number, isFreed: boolean): void => {
    writeGap(out, id - lastId, isFreed);
    lastId = id;
  };
  for (const cell of cells) {
    while (next < before.length && before[next].id < cell.id) mention(before[next++].id, true);
    const old = next < before.length && before[next].id === cell.id ? before[next++] : undefined;
    if (old !== undefined && isSameCell(old, cell)) continue;
    mention(cell.id, false);
    out.natural(cell.sort);
    out.natural(cell.count);
    out.integer(cell.site);
    out.string(cell.text);
    writeFields(out, old?.fields ?? models[cell.sort] ?? [], cell.fields);
    models[cell.sort] = cell.fields;
  }
  while (next < before.length) mention(before[next++].id, true);
  out.natural(END);
}

function readCells(input: ChunkReader, before: readonly FrameCell[]): readonly FrameCell[] {
  const models: Models = [];
  const cells: FrameCell[] = [];
  let id = -1;
  let next = 0;
  for (let gap = input.natural(); gap !== END; gap = input.natural()) {
    id += Math.floor(gap / 2);
    while (next < before.length && before[next].id < id) cells.push(before[next++]);
    const old = next < before.length && before[next].id === id ? before[next++] : undefined;
    if (gap % 2 === 1) continue;
    const sort = input.natural();
    const count = input.natural();
    const site = input.integer();
    const text = input.string();
    const fields = readFields(input, old?.fields ?? models[sort] ?? []);
    models[sort] = fields;
    cells.push({ id, sort, count, site, text, fields });
  }
  return id < 0 ? before : cells.concat(before.slice(next));
}

function numberAt(fields: readonly Field[], index: number): number {
  const field = fields[index];
  return typeof field === "number" ? field : 0;
}

function writeFields(out: ChunkWriter, model: readonly Field[], fields: readonly Field[]): void {
  out.natural(fields.length);
  let last = -1;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    if (field === model[index]) continue;
    writeGap(out, index - last, typeof field === "string");
    last = index;
    if (typeof field === "string") out.string(field);
    else out.integer(field - numberAt(model, index));
  }
  out.natural(END);
}

function readFields(input: ChunkReader, model: readonly Field[]): Field[] {
  const fields = model.slice(0, input.natural());
  let index = -1;
  for (let gap = input.natural(); gap !== END; gap = input.natural()) {
    index += Math.floor(gap / 2);
    fields[index] = gap % 2 === 1 ? input.string() : numberAt(model, index) + input.integer();
  }
  return fields;
}

/** How much is kept at each end, the signals between, and then runs of equal flags. */
function writeSignals(
  out: ChunkWriter,
  before: readonly TracedSignal[],
  signals: readonly TracedSignal[],
): void {
  const shorter = Math.min(before.length, signals.length);
  const isKept = (oldIndex: number, index: number): boolean =>
    before[oldIndex].number === signals[index].number &&
    before[oldIndex].cell === signals[index].cell;
  let front = 0;
  while (front < shorter && isKept(front, front)) front++;
  let back = 0;
  while (front + back < shorter && isKept(before.length - back - 1, signals.length - back - 1)) {
    back++;
  }
  for (const length of [front, back, signals.length - front - back]) out.natural(length);

  let last = { number: 0, cell: 0 };
  for (const signal of signals.slice(front, signals.length - back)) {
    out.integer(signal.number - last.number);
    out.integer(signal.cell - last.cell);
    last = signal;
  }
  for (let index = 0, updated = false; index < signals.length; updated = !updated) {
    const start = index;
    while (index < signals.length && signals[index].updated === updated) index++;
    out.natural(index - start);
  }
}

function readSignals(input: ChunkReader, before: readonly TracedSignal[]): TracedSignal[] {
  const front = before.slice(0, input.natural());
  const back = before.slice(before.length - input.natural());
  let number = 0;
  let cell = 0;
  const middle = Array.from({ length: input.natural() }, () => {
    number += input.integer();
    cell += input.integer();
    return { number, cell, updated: false };
  });
  const signals = front.concat(middle, back);
  for (let index = 0, updated = false; index < signals.length; updated = !updated) {
    for (const end = index + input.natural(); index < end; index++) {
      if (signals[index].updated !== updated) signals[index] = { ...signals[index], updated };
    }
  }
  return signals;
}

/** How much of the old list's end is kept, and then what stands before that. */
function writeNumbers(out: ChunkWriter, before: readonly number[], now: readonly number[]): void {
  let kept = 0;
  while (kept < now.length && now.at(-1 - kept) === before.at(-1 - kept)) kept++;
  out.natural(kept);
  out.natural(now.length - kept);
  for (let index = 0; index < now.length - kept; index++) {
    out.integer(now[index] - (index > 0 ? now[index - 1] : 0));
  }
}

function readNumbers(input: ChunkReader, before: readonly number[]): number[] {
  const kept = before.slice(before.length - input.natural());
  let last = 0;
  return Array.from({ length: input.natural() }, () => (last += input.integer())).concat(kept);
}

function writeCounters(out: ChunkWriter, before: Frame["counters"], now: Frame["counters"]): void {
  for (const name of Object.keys(now) as (keyof Counters)[]) {
    if (now[name] === before[name]) continue;
    out.string(name);
    out.integer((now[name] ?? 0) - (before[name] ?? 0));
  }
  out.string("");
}

function readCounters(input: ChunkReader, before: Frame["counters"]): Frame["counters"] {
  const counters: Record<string, number | undefined> = { ...before };
  for (let name = input.string(); name !== ""; name = input.string()) {
    counters[name] = (counters[name] ?? 0) + input.integer();
  }
  return counters;
}
