/**
 * The records that imports bring, directly or not. They are indexed once for the whole program, so
 * a module pays for the fields that it names, and not for all that lies below it.
 */
import type { RecordEntry } from "../../resolve/names.js";
import type { ImportedRecords } from "../../resolve/record-table.js";
import { memo } from "../../support/memo.js";

/** A module, as far as records go. */
export interface RecordSource {
  readonly records: readonly RecordEntry[];
  readonly imports: readonly RecordSource[];
  /** The one bit that stands for its file. */
  readonly bit: bigint;
  /** Its own bit, and that of each module that its imports lead to. */
  readonly reach: bigint;
}

export function reachOf(sources: readonly RecordSource[]): bigint {
  return sources.reduce((bits, { reach }) => bits | reach, 0n);
}

/** The fewer imports away, the nearer; among equals, the one imported later. */
function nearestLast(imports: readonly RecordSource[]): RecordEntry[] {
  const reached = new Map(imports.toReversed().map((source) => [source.bit, source]));
  // Iterating a map reaches what is added on the way.
  for (const source of reached.values()) {
    for (const below of source.imports.toReversed()) memo(reached, below.bit, () => below);
  }
  return [...reached.values()].reverse().flatMap(({ records }) => records);
}

export class RecordIndex {
  /** How many records have been looked at, which measures the work. */
  visits = 0;
  private readonly byType = new Map<number, RecordEntry>();
  private readonly byField = new Map<string, { record: RecordEntry; bit: bigint }[]>();

  add({ records, bit }: RecordSource): void {
    for (const record of records) {
      this.byType.set(record.symbol.id, record);
      for (const { symbol } of record.labels) {
        memo(this.byField, symbol.name, () => []).push({ record, bit });
      }
    }
  }

  seenThrough(imports: readonly RecordSource[]): ImportedRecords {
    const reach = reachOf(imports);
    let ordered: RecordEntry[] | undefined;
    const all = (): RecordEntry[] => {
      // A module that was kept may hold an earlier, equal copy of a record that it imports.
      ordered ??= nearestLast(imports).map(({ symbol }) => this.byType.get(symbol.id)!);
      this.visits += ordered.length;
      return ordered;
    };
    const withField = (field: string): RecordEntry[] => {
      const candidates = this.byField.get(field) ?? [];
      this.visits += candidates.length;
      const seen = candidates.filter(({ bit }) => bit & reach).map(({ record }) => record);
      const wanted = new Set(seen);
      return seen.length < 2 ? seen : all().filter((record) => wanted.has(record));
    };
    return { all, withField, of: (id) => this.byType.get(id) };
  }
}
