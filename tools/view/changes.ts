/** What one step did to the cells and to the signal list. */
import type { TracedSignal } from "../../src/trace/trace.js";
import { isSameCell, type Frame, type FrameCell } from "./frame.js";

export type Change = "steady" | "updated" | "appeared" | "died";

export interface CellRow {
  readonly change: Change;
  /** As it is now, or as it last was. */
  readonly cell: FrameCell;
  readonly old?: FrameCell;
}

export interface SignalRow {
  readonly change: Change;
  readonly signal: TracedSignal;
}

/** By allocation number, with the freed cells among the live ones. */
export function cellRows({ cells: before }: Frame, { cells }: Frame): CellRow[] {
  const rows: CellRow[] = [];
  let next = 0;
  const passFreedBelow = (id: number): void => {
    while (next < before.length && before[next].id < id) {
      rows.push({ change: "died", cell: before[next++] });
    }
  };
  for (const cell of cells) {
    passFreedBelow(cell.id);
    if (before.at(next)?.id === cell.id) {
      const old = before[next++];
      rows.push({ change: isSameCell(old, cell) ? "steady" : "updated", cell, old });
    } else {
      rows.push({ change: "appeared", cell });
    }
  }
  passFreedBelow(Infinity);
  return rows;
}

/** In heap order. A signal that left the list stands where it stood, before any newcomers there. */
export function signalRows({ signals: before }: Frame, { signals }: Frame): SignalRow[] {
  const wasLive = new Set(before.map(({ number }) => number));
  const isLive = new Set(signals.map(({ number }) => number));
  const rows: SignalRow[] = [];
  let next = 0;
  const passDead = (): void => {
    while (next < before.length && !isLive.has(before[next].number)) {
      rows.push({ change: "died", signal: before[next++] });
    }
  };
  passDead();
  for (const signal of signals) {
    if (wasLive.has(signal.number)) {
      rows.push({ change: signal.updated ? "updated" : "steady", signal });
      next++;
      passDead();
    } else {
      rows.push({ change: "appeared", signal });
    }
  }
  return rows;
}

export function tally(rows: readonly { readonly change: Change }[]): Record<Change, number> {
  const counts = { steady: 0, updated: 0, appeared: 0, died: 0 };
  for (const { change } of rows) counts[change]++;
  return counts;
}
