/** What a snapshot's heap is once its free list is drained, in a form that ignores cell numbers. */
import { memo } from "../../src/support/memo.js";
import type { Snapshot, TracedCell } from "../../src/trace/trace.js";

function cellNumberIn(field: string): number | undefined {
  return /^#\d+$/.test(field) ? Number(field.slice(1)) : undefined;
}

/** Written apart from the machine's own draining, so that each checks the other. */
export function drain({ cells, freeList = [] }: Snapshot): Map<number, TracedCell> {
  const heap = new Map(cells.map((cell) => [cell.id, cell]));
  const dead = [...freeList];
  for (const id of dead) {
    for (const held of heap.get(id)!.fields.map(cellNumberIn)) {
      if (held === undefined) continue;
      const cell = heap.get(held)!;
      heap.set(held, { ...cell, count: cell.count - 1 });
      if (cell.count === 1) dead.push(held);
    }
    heap.delete(id);
  }
  return heap;
}

/** Names cells by their counts and contents, so that equal data has one name in any run. */
export class Describer {
  private readonly numbers = new Map<string, number>();

  /** One line for each cell, sorted. A token is no data, and the two modes keep different ones. */
  describe(heap: ReadonlyMap<number, TracedCell>): string[] {
    const lines = new Map<number, string>();
    const lineOf = (id: number): string =>
      memo(lines, id, () => {
        const { kind, name, tag, count, fields } = heap.get(id)!;
        return JSON.stringify([kind, name, tag, count, fields.map(contentOf)]);
      });
    const contentOf = (field: string): string | number => {
      const id = cellNumberIn(field);
      return id === undefined ? field : memo(this.numbers, lineOf(id), () => this.numbers.size);
    };
    return [...heap.values()]
      .filter(({ kind }) => kind !== "token")
      .map(({ id }) => lineOf(id))
      .sort();
  }
}
