/** What the rest of a function will do with the values that exist at one point in it. */
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { Uses } from "./uses.js";
import type { Value } from "./values.js";

export type Scope = ReadonlyMap<number, Value>;

export class Future {
  constructor(
    /** Each value that is read again, with the place of one such read. */
    readonly reads: ReadonlyMap<Value, Span> = new Map(),
    /** The cells that a later constructor takes. */
    readonly cells: ReadonlySet<Value> = new Set(),
    /** Values with a lower serial are from outside a loop that may go round again. */
    readonly roundStart = 0,
  ) {}

  reading(values: Iterable<readonly [Value, Span]>): Future {
    const reads = new Map(this.reads);
    for (const [value, span] of values) value.withHeld.forEach((each) => reads.set(each, span));
    return new Future(reads, this.cells, this.roundStart);
  }

  /** This future, after code with these uses. */
  after({ reads, cells }: Uses, scope: Scope): Future {
    const read = [...reads].flatMap(([id, span]) => {
      const value = scope.get(id);
      return value ? [[value, span] as const] : [];
    });
    const taken = [...cells].flatMap((id) => scope.get(id) ?? []);
    return new Future(this.reads, new Set([...this.cells, ...taken]), this.roundStart).reading(
      read,
    );
  }

  /** The cells for later constructors that pass the test are kept whole here, as if read. */
  keeping(test: (cell: Value) => boolean, span: Span): Future {
    const kept = [...this.cells].filter((cell) => !this.reads.has(cell) && test(cell));
    return this.reading(kept.map((cell) => [cell, span]));
  }

  /** This future, after another round of a loop that has the other as its own. */
  repeating(round: Future): Future {
    return new Future(this.reads, this.cells, round.roundStart).reading(round.reads);
  }

  /** The first of the values that is read again, and a clause that says so. */
  firstRead(values: readonly Value[]): string | undefined {
    const value = values.find((each) => this.reads.has(each));
    if (!value) return undefined;
    const { line, column } = this.reads.get(value)!;
    return `${value.title} is still needed at line ${line}, column ${column}`;
  }
}
