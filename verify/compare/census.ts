/** What `--census` writes, and what it says of an untraced run's memory. */
import type { Mismatch } from "./difference.js";

/** The blocks of one size. `runtime-c/inspect/census.h` says how they are counted. */
interface FreeList {
  /** Of each block, with its header. */
  readonly words: number;
  /** The most blocks that were in use at once. */
  readonly taken: number;
  readonly free: number;
}

export interface Census {
  /** Bytes, each line after its connection's number. */
  readonly sent: string;
  readonly headerWords: number;
  /** Of the block of a signal or an indirection. */
  readonly signalWords: number;
  /** Under the sanitizers every cell comes from `malloc`. */
  readonly hasLists: boolean;
  readonly mallocBytes: number;
  readonly peakMallocBytes: number;
  readonly lists: readonly FreeList[];
}

/** Gives nothing if the run did not live to write the last line. */
export function parseCensus(bytes: string): Census | undefined {
  const lastLine = bytes.lastIndexOf("\n", bytes.length - 2) + 1;
  try {
    const memory = JSON.parse(bytes.slice(lastLine)) as Omit<Census, "sent">;
    return { ...memory, sent: bytes.slice(0, lastLine) };
  } catch {
    return undefined;
  }
}

function nameOf({ words }: FreeList): string {
  return `blocks of ${words} words`;
}

function mismatchOf(subject: string, shipped: number, native: number | string): Mismatch {
  return { subject, values: { shipped: String(shipped), native: String(native) } };
}

/** For a run that has cleaned up. */
export function findUnfreed({ lists, mallocBytes }: Census): Mismatch | undefined {
  const list = lists.find(({ taken, free }) => taken !== free);
  if (list) {
    const fault = list.taken > list.free ? "leaked" : "freed but not taken";
    return mismatchOf(`${fault} ${nameOf(list)}`, Math.abs(list.taken - list.free), 0);
  }
  return mallocBytes === 0 ? undefined : mismatchOf("leaked bytes from malloc", mallocBytes, 0);
}

function blocksHeld({ lists }: Census): number {
  return lists.reduce((sum, { taken, free }) => sum + taken - free, 0);
}

/** For a run that an error ended, with no clean-up. */
export function compareHeld(shipped: Census, traced: Census): Mismatch | undefined {
  const [ours, theirs] = [shipped, traced].map(blocksHeld);
  return ours === theirs ? undefined : mismatchOf("blocks held at the error", ours, theirs);
}

/** Finds memory that piles up during the run, even if the clean-up frees it. */
export function findGrowth(shipped: Census, traced: Census): Mismatch | undefined {
  const takenBy = (size: number): number =>
    traced.lists.find(({ words }) => words === size)?.taken ?? 0;
  // Tracing lengthens each header, and a signal by one word more. Edges and outputs have no header.
  const boundFor = (words: number): number => {
    const cellWords = words + traced.headerWords - shipped.headerWords;
    const signals = words === shipped.signalWords ? takenBy(traced.signalWords) : 0;
    return takenBy(words) + takenBy(cellWords) + signals;
  };
  const list = shipped.lists.find(({ words, taken }) => taken > boundFor(words));
  if (list) {
    return mismatchOf(`the peak of ${nameOf(list)}`, list.taken, `at most ${boundFor(list.words)}`);
  }
  if (shipped.peakMallocBytes <= traced.peakMallocBytes) return undefined;
  return mismatchOf("the peak of malloc's bytes", shipped.peakMallocBytes, traced.peakMallocBytes);
}
