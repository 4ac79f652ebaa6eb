/** The records that a layer can see, found by their type or by the name of a field. */
import { append, type Chain, toArray } from "../../grammar/chain.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { Home } from "../support/symbols.js";
import type { RecordEntry } from "./names.js";
import type { Type } from "./type.js";

/** The name of a field where it is used. Inference decides whose field it is. */
export interface Label {
  readonly name: string;
  readonly span: Span;
  /** Whether it also stands for a variable, as in `{ x }`. */
  readonly isPun: boolean;
  /** The records that have such a field, with the nearest above last. */
  readonly owners: Chain<RecordEntry>;
  /** Whether no record has it, but a type whose declaration has an error may. */
  readonly isExcused: boolean;
  readonly table: RecordTable;
}

export function indexOfField(record: RecordEntry, name: string): number {
  return record.labels.findIndex(({ symbol }) => symbol.name === name);
}

export function ownersNearestFirst({ owners }: Label): RecordEntry[] {
  return [...new Set(toArray(owners).reverse())];
}

export class RecordTable {
  private readonly byType = new Map<number, RecordEntry>();
  private readonly byField = new Map<string, Chain<RecordEntry>>();

  constructor(
    outer: readonly RecordEntry[],
    private readonly home: Home,
  ) {
    for (const record of outer) this.show(record);
  }

  /** Makes it the nearest record that has its fields. */
  show(record: RecordEntry): void {
    this.byType.set(record.symbol.id, record);
    if (this.isHidden(record)) return;
    for (const { symbol } of record.labels) {
      this.byField.set(symbol.name, append(this.ownersOf(symbol.name), record));
    }
  }

  isHidden({ isOpaque, symbol: { home } }: RecordEntry): boolean {
    return isOpaque && (home.file !== this.home.file || home.origin !== this.home.origin);
  }

  of(type: Type): RecordEntry | undefined {
    return type.kind === "constructed" ? this.byType.get(type.symbol.id) : undefined;
  }

  ownersOf(field: string): Chain<RecordEntry> {
    return this.byField.get(field) ?? null;
  }

  /** The hidden ones too. */
  all(): RecordEntry[] {
    return [...this.byType.values()];
  }

  fieldNames(): Iterable<string> {
    return this.byField.keys();
  }
}
