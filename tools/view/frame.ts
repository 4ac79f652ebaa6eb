/** The heap at one moment, in a form that is cheap to compare and to store. */
import type { Counters, TracedCell, TracedField, TracedSignal } from "../../src/trace/trace.js";
import type { Sort } from "./recording.js";

/**
 * An even number is twice an integer, an odd one names a cell, and a string is as in a trace.
 * A run also knows the names of constructors without fields: `tag 0 None`, `enum 1 true`.
 */
export type Field = number | string;

export interface FrameCell {
  readonly id: number;
  /** An index into the run's sorts. */
  readonly sort: number;
  readonly count: number;
  /** The line of IR that allocated it, or `NO_SITE`. */
  readonly site: number;
  /** Of a string or slice, its text. Of a signal, the user's words for it, if they are known. */
  readonly text: string;
  readonly fields: readonly Field[];
}

export interface Frame {
  /** By rising id. */
  readonly cells: readonly FrameCell[];
  readonly signals: readonly TracedSignal[];
  /** In constant-time mode, the ids of the `cells` with count 0, the next to be used first. */
  readonly freeList: readonly number[];
  /** The lines of IR that ran since the frame before, rising. */
  readonly ran: readonly number[];
  readonly counters: Readonly<Partial<Counters>>;
}

export const NO_SITE = -1;
export const EMPTY_FRAME: Frame = { cells: [], signals: [], freeList: [], ran: [], counters: {} };

/** Keeps the difference of any two fields exact. */
const INTEGER_LIMIT = 1e14;
const TEXT_EDGE = 200;

export function integerField(value: number): Field {
  return Math.abs(value) < INTEGER_LIMIT ? value * 2 : String(value);
}

export function referenceField(id: number): Field {
  return id * 2 + 1;
}

export function referenceIn(field: Field | undefined): number | undefined {
  return typeof field === "number" && field % 2 !== 0 ? (field - 1) / 2 : undefined;
}

export function packField(field: TracedField): Field {
  if (/^#\d{1,14}$/.test(field)) return referenceField(Number(field.slice(1)));
  return /^(0|-?[1-9]\d{0,13})$/.test(field) ? integerField(Number(field)) : clipText(field);
}

/** Keeps both ends, or a string that grows in every step would take quadratic room. */
function clipText(text: string): string {
  if (text.length <= 3 * TEXT_EDGE) return text;
  const start = text.slice(0, TEXT_EDGE).replace(/[\ud800-\udbff]$/, "");
  const endsInPair = (text.codePointAt(text.length - TEXT_EDGE - 1) ?? 0) > 0xffff;
  const end = text.slice(endsInPair ? -TEXT_EDGE - 1 : -TEXT_EDGE);
  return `${start}… ${text.length - start.length - end.length} more …${end}`;
}

export function isText(kind: string): boolean {
  return kind === "string" || kind === "slice";
}

export class SortTable {
  readonly sorts: Sort[] = [];
  private readonly indices = new Map<string, number>();

  indexOf(sort: Sort): number {
    const key = `${sort.tag} ${sort.sources} ${sort.labels?.join()} ${sort.kind} ${sort.name}`;
    let index = this.indices.get(key);
    if (index === undefined) {
      index = this.sorts.push(sort) - 1;
      this.indices.set(key, index);
    }
    return index;
  }
}

export function packCell(cell: TracedCell, sorts: SortTable, site = NO_SITE): FrameCell {
  const { id, kind, name, tag, count, fields } = cell;
  const sort = sorts.indexOf({ kind, name: isText(kind) ? "" : name, tag });
  const text = isText(kind) ? clipText(name) : "";
  return { id, sort, count, site, text, fields: fields.map(packField) };
}

/** For two cells of one run. */
export function isSameCell(left: FrameCell, right: FrameCell): boolean {
  if (left === right) return true;
  return (
    left.sort === right.sort &&
    left.count === right.count &&
    left.text === right.text &&
    left.fields.length === right.fields.length &&
    left.fields.every((field, index) => field === right.fields[index])
  );
}

export function findCell({ cells }: Frame, id: number | undefined): FrameCell | undefined {
  if (id === undefined) return undefined;
  let low = 0;
  for (let high = cells.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (cells[middle].id < id) low = middle + 1;
    else high = middle;
  }
  return cells.at(low)?.id === id ? cells[low] : undefined;
}
