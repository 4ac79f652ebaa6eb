/**
 * A copy of every object that a run can change, which is later written back into the same objects.
 * That keeps identities, so restoring allocates nothing and needs no table from old to new. It
 * knows only what to leave out, so a new part of the state is covered as it is, if it is made of
 * plain objects, arrays, maps and sets.
 */
import { FREED, NO_FIELDS } from "../../heap/cell.js";
import type { Cell, State } from "../../model.js";

type Properties = Record<string, unknown>;

/** These lead to code, or to cells that the walk along the live list reaches anyway. */
const CELL_LINKS = new Set(["layout", "allocatedAt", "freedAt", "older", "newer"]);
const HEADER_WORDS = 4;

function isCode(object: object): boolean {
  return "reprs" in object || ("run" in object && "owner" in object);
}

function isCell(object: object): object is Cell {
  return "older" in object;
}

export class Snapshot {
  /** Roughly the memory that it takes. */
  words = 0;

  /** Originals and their copies, by turns. There are too many to give each a closure. */
  private readonly cells: Cell[] = [];
  private readonly arrays: unknown[][] = [];
  private readonly restorers: (() => void)[] = [];

  private readonly seen: Set<object>;

  /** `others` are further roots, made of plain data like the state. */
  constructor(state: State, others: readonly object[]) {
    this.seen = new Set([state, ...others]);
    for (let cell = state.newest; cell !== undefined; cell = cell.older) this.saveCell(cell);
    // A set's iterator also visits what is added on the way.
    for (const object of this.seen) {
      if (object !== state.image && object !== state.host) this.save(object);
    }
    this.seen.clear();
  }

  restore(): void {
    const { cells, arrays } = this;
    for (let index = 0; index < cells.length; index += 2) {
      Object.assign(cells[index], cells[index + 1]);
    }
    for (let index = 0; index < arrays.length; index += 2) {
      const original = arrays[index];
      const copy = arrays[index + 1];
      if (original.length !== copy.length) original.length = copy.length;
      for (let item = 0; item < copy.length; item++) original[item] = copy[item];
    }
    for (const restore of this.restorers) restore();
  }

  private reach(value: unknown): void {
    if (typeof value !== "object" || value === null) return;
    if (isCell(value) ? value.count === FREED : !isCode(value)) this.seen.add(value);
  }

  private saveCell(cell: Cell): void {
    const copy = { ...cell };
    this.cells.push(cell, copy);
    this.words += HEADER_WORDS;
    for (const key in copy) {
      const value: unknown = copy[key as keyof Cell];
      this.words++;
      if (typeof value !== "object" || value === NO_FIELDS) continue;
      if (key === "fields") this.saveArray(copy.fields);
      else if (!CELL_LINKS.has(key)) this.reach(value);
    }
  }

  private saveArray(array: unknown[]): void {
    this.arrays.push(array, array.slice());
    this.words += HEADER_WORDS + array.length;
    for (let index = 0; index < array.length; index++) this.reach(array[index]);
  }

  private save(object: object): void {
    if (isCell(object)) this.saveCell(object);
    else if (Array.isArray(object)) this.saveArray(object);
    else if (object instanceof Map || object instanceof Set) this.saveCollection(object);
    else this.saveProperties(object as Properties);
  }

  private saveCollection(collection: Map<unknown, unknown> | Set<unknown>): void {
    const entries = [...collection.entries()];
    this.words += entries.length * (HEADER_WORDS + 2);
    for (const entry of entries) entry.forEach((part) => this.reach(part));
    this.restorers.push(() => {
      collection.clear();
      for (const [key, value] of entries) {
        if (collection instanceof Map) collection.set(key, value);
        else collection.add(value);
      }
    });
  }

  private saveProperties(object: Properties): void {
    const copy = { ...object };
    const values = Object.values(copy);
    this.words += 4 * HEADER_WORDS + values.length;
    for (const value of values) this.reach(value);
    this.restorers.push(() => {
      for (const key in object) if (!(key in copy)) delete object[key];
      Object.assign(object, copy);
    });
  }
}
