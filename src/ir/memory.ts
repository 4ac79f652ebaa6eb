/** The two ways of freeing cells, and the size that cells have in the constant-time one. */
import type { CellPool, Shape } from "./ir.js";

export const MEMORY_MODES = ["eager", "constant-time"] as const;

export type MemoryMode = (typeof MEMORY_MODES)[number];

/** The runtime itself makes cells of two fields. */
export const MIN_CELL_WORDS = 2;

/** The C runtime tells a signal from a cell of the pool by its greater size. */
export const MAX_CELL_WORDS = 15;

const WORD_BYTES = 8;

/** With its header, as it is in a build that traces nothing. */
export function cellBytesOf({ cellWords }: CellPool): number {
  return WORD_BYTES * (1 + cellWords);
}

/**
 * What a heap limit counts for each kind of cell outside the pool, on every target. A string's text
 * and an array's elements come on top.
 */
export const CHARGES = { signal: 184, channel: 32, string: 32, array: 72 } as const;

/** A `Later` cell is freed at once, like the signals and channels that it waits on. */
export function isLaterShape({ kind }: Shape): boolean {
  return kind !== "data" && kind !== "signal" && kind !== "delay" && kind !== "ostar";
}

const EXHAUSTED_POOL = "out of memory: live cells fill the heap limit";

/** Both back ends raise this runtime error at the same allocation. */
export function describeExhaustedPool(heapLimit: number): string {
  return `${EXHAUSTED_POOL} of ${heapLimit} bytes`;
}

export function isExhaustedPool(message: string): boolean {
  return message.startsWith(EXHAUSTED_POOL);
}
