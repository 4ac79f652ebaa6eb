/** Infers records, and writes them as the one constructor of their type. */
import type { RecordEntry } from "../../resolve/names.js";
import { indexOfField, type Label, ownersNearestFirst } from "../../resolve/record-table.js";
import type { Shape, TermOf } from "../../resolve/resolved.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { memo } from "../../support/memo.js";
import { type FieldUse, suits } from "../records/choose.js";
import { fieldProblem, notARecord, type Problem, unknownField } from "../records/errors.js";
import type { FieldRead } from "../records/open.js";
import type { Binding, Expression, ExpressionForm, Pattern, Type } from "../typed.js";
import { computedArguments } from "../values.js";
import { inferFreely, inferTerm, INVALID } from "./expression.js";
import type { Expectation, Inference } from "./inference.js";
import { printerFor } from "./mismatch.js";
import { inferPattern } from "./pattern.js";

/** A record, with the types that its fields have at one use. */
interface Instance {
  readonly record: RecordEntry;
  readonly fields: readonly Type[];
}

interface Use extends FieldUse {
  /** Absent until the use is decided, and if it has an error. */
  instance?: Instance;
}

function addUse(
  form: "literal" | "pattern" | "step",
  subject: Expectation,
  labels: readonly Label[],
  span: Span,
  context: Inference,
): Use {
  const { solver, draft } = context;
  const report = (problem: Problem): void =>
    context.report(problem.span, problem.message, problem.hint);
  const check = (record: RecordEntry): void => {
    const problem = fieldProblem(use, record, span);
    if (problem !== undefined) report(problem);
    const { fields, result } = context.instantiateConstructor(record);
    context.expect(result, subject, span, form === "pattern");
    if (problem !== undefined) return;
    labels.forEach((label, at) => {
      const reason = `\`${label.name}\` is taken for the field of \`${record.symbol.name}\` here`;
      const [declared, used] = [fields[indexOfField(record, label.name)], use.types[at]];
      const [found, type] = form === "literal" ? [used, declared] : [declared, used];
      context.expect(found, { type, reason }, label.span);
    });
    use.instance = { record, fields };
  };
  const refuse = (): void => {
    const type = solver.resolve(subject.type);
    const owner = ownersNearestFirst(labels[0]).find((record) => suits(record, use));
    if (labels[0].isExcused) return;
    if (type.kind === "variable") report(unknownField(labels[0]));
    else if (form === "step" || owner === undefined) {
      report(notARecord(labels[0], printerFor(solver, [type])(type)));
    } else {
      context.expect(
        context.instantiateConstructor(owner).result,
        subject,
        span,
        form === "pattern",
      );
    }
  };
  const use: Use = {
    subject: subject.type,
    labels,
    types: labels.map(() => solver.fresh()),
    isWhole: form === "literal",
    decide(record) {
      for (const label of labels) draft.labels.push({ label, record });
      context.within(draft, () => (record === undefined ? refuse() : check(record)));
    },
  };
  context.records.add(use);
  return use;
}

/** Gives a node its form once all records are decided. It keeps the one it has after an error. */
function formAtEnd(node: object, context: Inference, formOf: () => object | undefined): void {
  const { draft } = context;
  context.records.atEnd(() => context.within(draft, () => reform(node, formOf())));
}

function reform(node: { name?: string; args?: unknown }, form: object | undefined): void {
  if (form === undefined) return;
  delete node.name;
  delete node.args;
  Object.assign(node, form);
}

function undecided(parts: readonly Expression[]): ExpressionForm {
  return { kind: "intrinsic", name: INVALID, args: parts };
}

function fieldExpectation({ name }: Label, type: Type): Expectation {
  return { type, reason: `this is the field \`${name}\`` };
}

function readOf(subject: Expression, record: RecordEntry, index?: number): FieldRead {
  return { kind: "intrinsic", name: "field", args: [subject], record, index };
}

/** Adds a binding of the value, and gives a use of it. */
function bound(
  name: string,
  value: Expression,
  bindings: Binding[],
  context: Inference,
): Expression {
  const { type, span } = value;
  const binder = context.declare({ id: context.solver.reserveId(), name, span }, type);
  const pattern = context.node({ kind: "bind", binder } as const, type, span);
  bindings.push({ pattern, value, recursive: false });
  return context.node({ kind: "local", id: binder.id, typeArguments: [] } as const, type, span);
}

export function inferRecord(
  term: TermOf<"record">,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const labels = term.fields.map(({ label }) => label);
  const use = addUse("literal", expected, labels, term.span, context);
  const values = term.fields.map(({ label, value }, at) =>
    inferTerm(value, fieldExpectation(label, use.types[at]), context),
  );
  const formOf = (): ExpressionForm | undefined => {
    if (use.instance === undefined) return undefined;
    const { record } = use.instance;
    const indices = labels.map(({ name }) => indexOfField(record, name));
    const isComputed = values.map((each) => computedArguments(each, context.schemes)?.length !== 0);
    const order = indices.filter((_, at) => isComputed[at]);
    const isInOrder = order.every((index, at) => at === 0 || order[at - 1] < index);
    const bindings: Binding[] = [];
    const fields: Expression[] = [];
    values.forEach((value, at) => {
      const stays = isInOrder || !isComputed[at];
      fields[indices[at]] = stays ? value : bound(labels[at].name, value, bindings, context);
    });
    const construct = { kind: "construct", tag: 0, fields } as const;
    if (bindings.length === 0) return construct;
    return { kind: "let", bindings, body: context.node(construct, expected.type, term.span) };
  };
  // A literal that is decided by now can be a polymorphic value.
  const early = formOf();
  if (early !== undefined) return early;
  const node = undecided(values);
  formAtEnd(node, context, formOf);
  return node;
}

export function inferField(
  { subject: term, label, span }: TermOf<"field">,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const [subject] = inferFreely([term], context);
  const use = addUse("step", { type: subject.type }, [label], term.span, context);
  context.expect(use.types[0], expected, span);
  const node = undecided([subject]);
  formAtEnd(node, context, () => {
    const record = use.instance?.record;
    return record && readOf(subject, record, indexOfField(record, label.name));
  });
  return node;
}

/** What an update does to one record: for each field that it names, a value or further changes. */
interface Changes {
  readonly use: Use;
  readonly fields: Map<string, Expression | Changes>;
}

/**
 * `{ g with hero.x = e }` is `let x = e in Game(Point(x, g.hero.y), g.score)`. The reads then go
 * before `e`, as all reads of one record do.
 */
export function inferUpdate(
  term: TermOf<"update">,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const { span } = term;
  const reason = "an update gives a record of the type that it starts from";
  const subject = inferTerm(term.subject, { reason, ...expected }, context);
  const changes = term.changes.map(({ path, value }) => {
    let { type } = subject;
    const steps = path.map((label) => {
      const use = addUse("step", { type }, [label], term.subject.span, context);
      [type] = use.types;
      return use;
    });
    return { steps, value: inferTerm(value, fieldExpectation(path.at(-1)!, type), context) };
  });

  const bindings: Binding[] = [];
  const marks: Binding[] = [];
  const rebuilt = (old: Expression, { use, fields }: Changes): Expression => {
    const { record, fields: types } = use.instance!;
    const pattern = context.node({ kind: "wildcard" } as const, old.type, span);
    const mark = context.node(readOf(old, record), old.type, span);
    marks.push({ pattern, value: mark, recursive: false });
    const parts = record.labels.map(({ symbol }, index) => {
      const change = fields.get(symbol.name);
      if (change !== undefined && "kind" in change) return change;
      const read = context.node(readOf(old, record, index), types[index], span);
      return change === undefined ? read : rebuilt(read, change);
    });
    return context.node({ kind: "construct", tag: 0, fields: parts } as const, old.type, span);
  };

  const node = undecided([subject, ...changes.map(({ value }) => value)]);
  formAtEnd(node, context, (): ExpressionForm | undefined => {
    if (changes.some(({ steps }) => steps.some((use) => !use.instance))) return undefined;
    const old = isPlace(subject) ? subject : bound("record", subject, bindings, context);
    const start = bindings.length;
    const root: Changes = { use: changes[0].steps[0], fields: new Map() };
    for (const { steps, value } of changes) {
      const names = steps.map(({ labels }) => labels[0].name);
      let { fields } = root;
      steps.slice(1).forEach((use, at) => {
        const inner = memo(fields, names[at], () => ({ use, fields: new Map() }));
        fields = "use" in inner ? inner.fields : new Map();
      });
      fields.set(names.at(-1)!, bound(names.at(-1)!, value, bindings, context));
    }
    const body = rebuilt(old, root);
    return { kind: "let", bindings: bindings.toSpliced(start, 0, ...marks), body };
  });
  return node;
}

/** Whether it is a local or a field of one, which can be mentioned again at no cost. */
function isPlace(expression: Expression): boolean {
  if (expression.kind === "local") return expression.typeArguments.length === 0;
  return expression.kind === "intrinsic" && "record" in expression && isPlace(expression.args[0]);
}

export function inferRecordPattern(
  { fields, span }: Shape & { kind: "record" },
  type: Type,
  context: Inference,
): Pattern {
  const labels = fields.map(({ label }) => label);
  const use = addUse("pattern", { type }, labels, span, context);
  const given = new Map(
    fields.map(({ label, value }, at) => [label.name, inferPattern(value, use.types[at], context)]),
  );
  const wildcard = (of: Type): Pattern => context.node({ kind: "wildcard" } as const, of, span);
  const node = wildcard(type);
  formAtEnd(node, context, () => {
    if (use.instance === undefined) return undefined;
    const { record, fields: types } = use.instance;
    const parts = record.labels.map(
      ({ symbol }, at) => given.get(symbol.name) ?? wildcard(types[at]),
    );
    return { kind: "constructor", tag: 0, fields: parts };
  });
  return node;
}
