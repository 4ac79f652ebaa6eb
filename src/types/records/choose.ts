/**
 * Decides which record each use of fields means: the one that its type is known to be, the only one
 * that has those fields, or in the end the nearest one that fits.
 */
import type { RecordEntry } from "../../resolve/names.js";
import { indexOfField, type Label, ownersNearestFirst } from "../../resolve/record-table.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { memo } from "../../support/memo.js";
import type { Cons } from "../infer/cons.js";
import type { Solver } from "../infer/solver.js";
import type { Type } from "../typed.js";

/** A literal, a pattern, or one step after a dot or of an update's path. */
export interface FieldUse {
  readonly subject: Type;
  readonly labels: readonly Label[];
  /** One for each label. */
  readonly types: readonly Type[];
  /** Whether it must name every field, as a literal must. */
  readonly isWhole: boolean;
  /** Checks the use against its record, which is absent if there is none. */
  readonly decide: (record: RecordEntry | undefined) => void;
}

/** By the span of a use's first label, which is the same in each attempt at inference. */
export type RecordChoices = ReadonlyMap<Span, RecordEntry>;

export function suits(record: RecordEntry, { labels, isWhole }: FieldUse): boolean {
  if (isWhole && labels.length !== record.labels.length) return false;
  return labels.every(({ name }) => indexOfField(record, name) >= 0);
}

export class RecordChooser {
  /** The undecided uses, in the order in which they were met. */
  readonly pending: FieldUse[] = [];
  readonly choices: Map<Span, RecordEntry>;
  private readonly finishers: (() => void)[] = [];

  constructor(
    private readonly solver: Solver<Cons>,
    known?: RecordChoices,
  ) {
    this.choices = new Map(known);
  }

  add(use: FieldUse): void {
    if (this.decideByType(use)) return;
    const [first] = use.labels;
    const suitable = ownersNearestFirst(first).filter((record) => suits(record, use));
    const record = suitable.length === 1 ? suitable[0] : this.choices.get(first.span);
    if (record === undefined) this.pending.push(use);
    else this.decide(use, record);
  }

  /** Runs once every use is decided. */
  atEnd(finish: () => void): void {
    this.finishers.push(finish);
  }

  /** Decides the uses from a position on whose types are known by now, and gives the others. */
  undecidedSince(position: number): FieldUse[] {
    let open = this.pending.splice(position);
    for (let before = Infinity; open.length < before;) {
      before = open.length;
      open = open.filter((use) => !this.decideByType(use));
    }
    for (const use of open) this.pending.push(use);
    return open;
  }

  finish(): void {
    for (let open = this.undecidedSince(0); open.length > 0; open = this.undecidedSince(0)) {
      const bySubject = new Map<number, FieldUse[]>();
      for (const use of open) memo(bySubject, this.variableOf(use.subject), () => []).push(use);
      // A value that is read from another open record is decided by that one.
      const inner = new Set(
        open.flatMap((use) => (use.isWhole ? [] : use.types.map((type) => this.variableOf(type)))),
      );
      const groups = [...bySubject];
      const [, uses] = groups.find(([variable]) => !inner.has(variable)) ?? groups[0];
      const record = this.likeliest(uses);
      this.pending.splice(this.pending.indexOf(uses[0]), 1);
      this.decide(uses[0], record);
    }
    for (const finish of this.finishers.splice(0)) finish();
  }

  private variableOf(type: Type): number {
    const known = this.solver.resolve(type);
    return known.kind === "variable" ? known.id : -1;
  }

  private decide(use: FieldUse, record: RecordEntry | undefined): void {
    if (record !== undefined) this.choices.set(use.labels[0].span, record);
    use.decide(record);
  }

  private decideByType(use: FieldUse): boolean {
    const type = this.solver.resolve(use.subject);
    if (type.kind === "variable") return false;
    this.decide(use, use.labels[0].table.of(type));
    return true;
  }

  /** For the uses of one value. If no record fits, the error is best told of the closest. */
  private likeliest(uses: readonly FieldUse[]): RecordEntry | undefined {
    const labels = new Map(uses.flatMap((use) => use.labels).map((each) => [each.name, each]));
    const owners = [...new Set([...labels.values()].flatMap(ownersNearestFirst))];
    const suitable = owners.filter((record) => uses.every((use) => suits(record, use)));
    const shared = (record: RecordEntry): number =>
      record.labels.filter(({ symbol }) => labels.has(symbol.name)).length;
    return (
      suitable.find((record) => this.fits(record, uses)) ??
      suitable.at(0) ??
      owners.find((record) => shared(record) === labels.size && this.fits(record, uses)) ??
      owners.toSorted((one, other) => shared(other) - shared(one)).at(0)
    );
  }

  /** Whether its fields can have the types that they are used at. It changes nothing. */
  private fits(record: RecordEntry, uses: readonly FieldUse[]): boolean {
    const { solver } = this;
    const mark = solver.mark();
    const fresh = new Map(record.parameters.map((id) => [id, solver.fresh()]));
    const fits = uses.every(({ labels, types }) =>
      labels.every(({ name }, at) => {
        const declared = solver.substitute(record.fields[indexOfField(record, name)], fresh);
        return solver.unify(declared, types[at]) === undefined;
      }),
    );
    solver.undoTo(mark);
    return fits;
  }
}
