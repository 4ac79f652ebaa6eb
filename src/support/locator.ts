import type { Span } from "./diagnostics/diagnostic.js";

/** Turns offsets of one file into spans. */
export type Locator = (start: number, end: number) => Span;

export function createLocator(file: string, text: string): Locator {
  const lineStarts = [0, ...offsetsAfter(/\n/g, text)];
  const surrogatePairs = offsetsAfter(/[\uD800-\uDBFF][\uDC00-\uDFFF]/g, text);
  return (start, end) => {
    const line = countUpTo(lineStarts, start);
    const lineStart = lineStarts[line - 1];
    const pairs = countUpTo(surrogatePairs, start) - countUpTo(surrogatePairs, lineStart);
    return { file, line, column: start - lineStart - pairs + 1, start, end };
  };
}

/** Where an error about a whole file is reported. */
export function startOfFile(file: string): Span {
  return { file, line: 1, column: 1, start: 0, end: 0 };
}

function offsetsAfter(pattern: RegExp, text: string): number[] {
  return Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);
}

/** How many numbers of an ascending list are at most the limit. */
export function countUpTo(ascending: readonly number[], limit: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
