/** The records that a layer can see, found by their type or by the name of a field. */
import { append, type Chain, toArray } from "../../grammar/chain.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import { memo } from "../support/memo.js";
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

/** Those of the modules that a layer imports, directly or not. A list has the nearest last. */
export interface ImportedRecords {
  of(typeId: number): RecordEntry | undefined;
  withField(field: string): readonly RecordEntry[];
  all(): readonly RecordEntry[];
}

export class RecordTable {
  private readonly own = new Map<number, RecordEntry>();
  /** Filled as fields are asked for. */
  private readonly byField = new Map<string, Chain<RecordEntry>>();

  constructor(
    private readonly outer: readonly RecordEntry[],
    private readonly home: Home,
    private readonly imported?: ImportedRecords,
  ) {}

  /** Makes one of the layer's own the nearest record that has its fields. */
  show(record: RecordEntry): void {
    this.own.set(record.symbol.id, record);
    for (const { symbol } of record.labels) {
      this.byField.set(symbol.name, append(this.ownersOf(symbol.name), record));
    }
  }

  isHidden({ isOpaque, symbol: { home } }: RecordEntry): boolean {
    return isOpaque && (home.file !== this.home.file || home.origin !== this.home.origin);
  }

  of(type: Type): RecordEntry | undefined {
    if (type.kind !== "constructed") return undefined;
    const { id } = type.symbol;
    const near = this.own.get(id) ?? this.imported?.of(id);
    return near ?? this.outer.find(({ symbol }) => symbol.id === id);
  }

  ownersOf(field: string): Chain<RecordEntry> {
    return memo(this.byField, field, () => {
      const outer = this.outer.filter((record) => indexOfField(record, field) >= 0);
      return [...outer, ...(this.imported?.withField(field) ?? [])]
        .filter((record) => !this.isHidden(record))
        .reduce<Chain<RecordEntry>>(append, null);
    });
  }

  /** The hidden ones too. */
  all(): RecordEntry[] {
    return [...this.outer, ...(this.imported?.all() ?? []), ...this.own.values()];
  }

  fieldNames(): Iterable<string> {
    const shown = this.all().filter((record) => !this.isHidden(record));
    return new Set(shown.flatMap(({ labels }) => labels.map(({ symbol }) => symbol.name)));
  }
}
