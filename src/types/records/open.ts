/**
 * Turns reads of fields into patterns. A record that is read several times is taken apart once,
 * ahead of all the reads. So a later read does not keep it alive, and a field that is changed in
 * between is as unique as the record was.
 */
import type { RecordEntry } from "../../resolve/names.js";
import { mapParts } from "../../resolve/primitives.js";
import { memo } from "../../support/memo.js";
import type { Binder, Binding, Expression, Pattern, Type } from "../typed.js";
import { children, mapChildren, ownBinders } from "../walk.js";

/** A form that exists only between inference and `openRecords`. */
export interface FieldRead {
  readonly kind: "intrinsic";
  readonly name: "field";
  readonly args: readonly [subject: Expression];
  readonly record: RecordEntry;
  /** Absent in the binding that begins an update, which only marks the record as updated. */
  readonly index?: number;
}

type Read = Expression & FieldRead;

/** A local, or a field of a place: `7`, `7.0`, `7.0.2`. */
type Place = string;

interface Usage {
  /** One of the reads from the place, if there are any. */
  readonly read?: Read;
  /** Whether the record is needed as a whole, or is updated. */
  readonly isKept: boolean;
  readonly isUpdated: boolean;
}

type Usages = ReadonlyMap<Place, Usage>;

/** For each place that is taken apart, the binders of those of its fields that are read. */
type Opened = ReadonlyMap<Place, (Binder | undefined)[]>;

interface Opening {
  readonly read: Read;
  readonly subject: Expression;
  readonly binders: (Binder | undefined)[];
}

const KEPT: Usage = { isKept: true, isUpdated: false };

function isRead(expression: Expression): expression is Read {
  return expression.kind === "intrinsic" && "record" in expression;
}

function isClosure({ kind }: Expression): boolean {
  return kind === "lambda" || kind === "delay";
}

function placeOf(expression: Expression): Place | undefined {
  if (expression.kind === "local" && expression.typeArguments.length === 0) {
    return String(expression.id);
  }
  if (!isRead(expression) || expression.index === undefined) return undefined;
  const outer = placeOf(expression.args[0]);
  return outer && `${outer}.${expression.index}`;
}

function localOf(place: Place): number {
  return parseInt(place, 10);
}

function addUsage(usages: Map<Place, Usage>, place: Place, usage: Usage): void {
  const known = usages.get(place) ?? usage;
  usages.set(place, {
    read: known.read ?? usage.read,
    isKept: known.isKept || usage.isKept,
    isUpdated: known.isUpdated || usage.isUpdated,
  });
}

function merged(all: readonly Usages[]): Map<Place, Usage> {
  const usages = new Map<Place, Usage>();
  for (const each of all) each.forEach((usage, place) => addUsage(usages, place, usage));
  return usages;
}

/** Those of which only one runs, after the other children. */
function branchesOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "if") return [expression.whenTrue, expression.whenFalse];
  return expression.kind === "match" ? expression.arms.map(({ body }) => body) : [];
}

/** For each of some steps that run in turn, the reads whose records to take apart before it. */
function planOpenings(steps: readonly Usages[]): Map<Place, Read>[] {
  const later = new Map<Place, Usage>();
  const first = new Map<Place, { step: number; read: Read }>();
  for (let step = steps.length - 1; step >= 0; step--) {
    for (const [place, usage] of steps[step]) {
      const after = later.get(place);
      // A use of the whole may be its last, and then the reads after it must not keep it alive.
      if (after?.read && (usage.read || !after.isKept)) {
        first.set(place, { step, read: after.read });
      }
      addUsage(later, place, usage);
    }
  }
  const plan = steps.map(() => new Map<Place, Read>());
  for (const [place, { step, read }] of first) plan[step].set(place, read);
  return plan;
}

function fieldTypesOf({ record, args: [subject] }: Read): Type[] {
  const args = subject.type.kind === "constructed" ? subject.type.args : [];
  const substitute = (type: Type): Type =>
    type.kind === "variable"
      ? (args.at(record.parameters.indexOf(type.id)) ?? type)
      : mapParts(type, substitute);
  return record.fields.map(substitute);
}

function bindingOf({ read, subject, binders }: Opening): Binding {
  const { span } = read;
  const fields = fieldTypesOf(read).map((type, index): Pattern => {
    const binder = binders[index];
    return binder ? { kind: "bind", binder, type, span } : { kind: "wildcard", type, span };
  });
  const pattern: Pattern = { kind: "constructor", tag: 0, fields, type: subject.type, span };
  return { pattern, value: subject, recursive: false };
}

function after(openings: readonly Opening[], body: Expression): Expression {
  if (openings.length === 0) return body;
  return { kind: "let", bindings: openings.map(bindingOf), body, type: body.type, span: body.span };
}

class Opener {
  private readonly usages = new Map<Expression, Usages>();
  /** The locals that some field is read from. */
  private readonly records = new Set<number>();

  constructor(
    whole: Expression,
    private readonly newId: () => number,
  ) {
    const pending = [whole];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      const subject = isRead(node) ? node.args[0] : undefined;
      if (subject?.kind === "local") this.records.add(subject.id);
      for (const child of children(node)) pending.push(child);
    }
  }

  rewrite(expression: Expression, outer: Opened): Expression {
    if (isRead(expression)) return this.rewriteRead(expression, outer);
    if (expression.kind === "let") return this.rewriteLet(expression, outer);
    if (isClosure(expression)) {
      const usages = merged(children(expression).map((child) => this.usagesOf(child)));
      const captured = new Map([...outer].filter(([place]) => !usages.get(place)?.isUpdated));
      return mapChildren(expression, (child) => this.rewrite(child, captured));
    }
    const branches = new Set(branchesOf(expression));
    const steps = children(expression)
      .filter((child) => !branches.has(child))
      .map((child) => this.usagesOf(child));
    steps.push(merged([...branches].map((branch) => this.usagesOf(branch))));
    const free = this.usagesOf(expression);
    const reads = planOpenings(steps).flatMap((step) => [...step]);
    const opened = new Map(outer);
    const openings = this.open(
      reads.filter(([place]) => free.has(place)),
      opened,
    );
    return after(
      openings,
      mapChildren(expression, (child) => this.rewrite(child, opened)),
    );
  }

  private rewriteLet(expression: Expression & { kind: "let" }, outer: Opened): Expression {
    const plan = planOpenings(children(expression).map((child) => this.usagesOf(child)));
    const opened = new Map(outer);
    const steps = expression.bindings.map((binding, step) => {
      const openings = this.open([...plan[step]], opened);
      const { value } = binding;
      if (isRead(value) && value.index === undefined) {
        // Even if no field is read, the pattern tells which cell the update may reuse.
        const place = placeOf(value.args[0]);
        if (place !== undefined) openings.push(...this.open([[place, value]], opened));
        return { openings, kept: [] };
      }
      return { openings, kept: [{ ...binding, value: this.rewrite(value, opened) }] };
    });
    const body = this.rewrite(expression.body, opened);
    const bindings = steps.flatMap(({ openings, kept }) => [...openings.map(bindingOf), ...kept]);
    return bindings.length === 0 ? body : { ...expression, bindings, body };
  }

  private rewriteRead(read: Read, opened: Opened): Expression {
    const [subject] = read.args;
    const binders = opened.get(placeOf(subject) ?? "");
    if (binders !== undefined) return this.fieldOf(binders, read);
    const opening = { read, subject: this.rewrite(subject, opened), binders: [] };
    return after([opening], this.fieldOf(opening.binders, read));
  }

  private fieldOf(binders: (Binder | undefined)[], read: Read): Expression {
    const { type, span, index = 0 } = read;
    const { name } = read.record.labels[index].symbol;
    const { id } = (binders[index] ??= { id: this.newId(), name, type, generics: [], span });
    return { kind: "local", id, typeArguments: [], type, span };
  }

  /** Adds the places to `opened`, each after the record that it is a field of. */
  private open(
    reads: readonly [Place, Read][],
    opened: Map<Place, (Binder | undefined)[]>,
  ): Opening[] {
    return reads
      .filter(([place]) => !opened.has(place))
      .toSorted(([one], [other]) => one.length - other.length)
      .map(([place, read]) => {
        const opening = { read, subject: this.rewrite(read.args[0], opened), binders: [] };
        opened.set(place, opening.binders);
        return opening;
      });
  }

  /** Of the places that are bound outside the expression. */
  private usagesOf(expression: Expression): Usages {
    return memo(this.usages, expression, () => {
      const own = placeOf(expression);
      const isChain = placeOf(isRead(expression) ? expression.args[0] : expression) !== undefined;
      if (isChain) return this.usagesOfChain(expression, own);
      const usages = merged(children(expression).map((child) => this.usagesOf(child)));
      const bound = new Set(ownBinders(expression).map(({ id }) => id));
      for (const [place, { isUpdated }] of usages) {
        if (bound.has(localOf(place))) usages.delete(place);
        // A closure that updates a record holds it whole, so that it can reuse the cell.
        else if (isUpdated && isClosure(expression)) usages.set(place, KEPT);
      }
      return usages;
    });
  }

  /** `a.b.c` reads from `a` and from `a.b`, and needs `a.b.c` whole. */
  private usagesOfChain(chain: Expression, own: Place | undefined): Usages {
    const usages = new Map<Place, Usage>();
    if (own !== undefined && this.records.has(localOf(own))) usages.set(own, KEPT);
    for (let read = chain; isRead(read); read = read.args[0]) {
      const isUpdated = read.index === undefined;
      usages.set(placeOf(read.args[0])!, { read, isKept: isUpdated, isUpdated });
    }
    return usages;
  }
}

export function openRecords(value: Expression, newId: () => number): Expression {
  return new Opener(value, newId).rewrite(value, new Map());
}
