/**
 * Gives every matched cell a local of its own, so that a constructor can name the cell it takes.
 * On the way, lists become constructors and an arm with alternatives becomes several.
 */
import { CONS_TAG } from "../resolve/primitives.js";
import type { DataTypes } from "../resolve/type.js";
import type { Arm, Binding, Expression, Pattern } from "../types/typed.js";
import { mapChildren, patternBinders, subpatterns } from "../types/walk.js";
import type { Form, KnownField } from "./forms.js";

const NIL_TAG = 0;

/** An arm that would become more arms than this is left whole, and offers no cells. */
const MAX_ALTERNATIVES = 64;

/** The locals made here have negative ids, which the source's never do. */
export function isGenerated(id: number): boolean {
  return id < 0;
}

/** The constructor that a pattern takes apart, if that has a cell. */
export function cellOf(pattern: Pattern): { tag: number; fields: readonly Pattern[] } | undefined {
  if (pattern.kind === "pair") return { tag: 0, fields: [pattern.first, pattern.second] };
  if (pattern.kind === "constructor") return pattern.fields.length > 0 ? pattern : undefined;
  if (pattern.kind !== "list" || pattern.items.length === 0) return undefined;
  const [first, ...items] = pattern.items;
  return { tag: CONS_TAG, fields: [first, { ...pattern, items }] };
}

function withParts(pattern: Pattern, parts: readonly Pattern[]): Pattern {
  if (pattern.kind === "pair") return { ...pattern, first: parts[0], second: parts[1] };
  if (pattern.kind === "list") return { ...pattern, items: parts };
  if (pattern.kind === "signal") return { ...pattern, head: parts[0], tail: parts[1] };
  if (pattern.kind === "string") return { ...pattern, first: parts[0], rest: parts[1] };
  return pattern.kind === "constructor" ? { ...pattern, fields: parts } : pattern;
}

/** The patterns with no alternatives of cells or names that fit what this one fits, in the same order. */
function spread(pattern: Pattern): Pattern[] {
  if (pattern.kind === "bind") return [{ ...pattern, isRepeat: undefined }];
  if (pattern.kind === "or") {
    const all = pattern.alternatives.flatMap(spread);
    return all.some(cellOf) || patternBinders(pattern).length > 0 ? all : [pattern];
  }
  let choices: Pattern[][] = [[]];
  for (const part of subpatterns(pattern)) {
    const ways = spread(part);
    choices = choices.flatMap((before) => ways.map((way) => [...before, way]));
    choices = choices.slice(0, MAX_ALTERNATIVES + 1);
  }
  return choices.map((parts) => withParts(pattern, parts));
}

function areDisjoint(one: Pattern, other: Pattern): boolean {
  const [left, right] = [cellOf(one) ?? one, cellOf(other) ?? other];
  if (!("tag" in left) || !("tag" in right)) return false;
  if (left.tag !== right.tag) return true;
  return left.fields.some((field, index) => areDisjoint(field, right.fields[index]));
}

/** A guard is tried once, so it is copied only to alternatives of which at most one can fit. */
function spreadArm(arm: Arm): Arm[] {
  const patterns = spread(arm.pattern);
  const overlaps = (one: Pattern, at: number): boolean =>
    patterns.slice(0, at).some((other) => !areDisjoint(one, other));
  if (patterns.length > MAX_ALTERNATIVES || (arm.guard && patterns.some(overlaps))) return [arm];
  return patterns.map((pattern) => ({ ...arm, pattern }));
}

function withBindings(bindings: readonly Binding[], body: Expression): Expression {
  if (bindings.length === 0) return body;
  return { kind: "let", bindings, body, type: body.type, span: body.span };
}

export class CellNamer {
  /** The pairs that are written only to be matched, and so are never built. */
  readonly unbuilt = new Set<Expression>();
  private lastId = 0;

  constructor(private readonly dataTypes: DataTypes) {}

  expression(expression: Expression): Expression {
    switch (expression.kind) {
      case "list":
        return this.list(expression);
      case "lambda":
        return this.lambda(expression);
      case "match":
        return this.match(expression);
      case "let": {
        const bindings = expression.bindings.flatMap((binding) => this.binding(binding));
        return { ...expression, bindings, body: this.expression(expression.body) };
      }
      default:
        return mapChildren(expression, (child) => this.expression(child));
    }
  }

  private list({ items, type, span }: Form<"list">): Expression {
    return items.reduceRight<Expression>(
      (rest, item) => {
        const fields = [this.expression(item), rest];
        return { kind: "construct", tag: CONS_TAG, fields, type, span };
      },
      { kind: "construct", tag: NIL_TAG, fields: [], type, span },
    );
  }

  private fresh({ type, span }: Expression | Pattern): [Pattern, Expression] {
    const id = --this.lastId;
    return [
      { kind: "bind", binder: { id, name: "cell", type, generics: [], span }, type, span },
      { kind: "local", id, typeArguments: [], type, span },
    ];
  }

  private named(value: Expression, out: Binding[]): Expression {
    if (value.kind === "local") return value;
    const [pattern, local] = this.fresh(value);
    out.push({ pattern, value, recursive: false });
    return local;
  }

  private subject(value: Expression, patterns: readonly Pattern[], out: Binding[]): Expression {
    const isTakenApart = patterns.every(({ kind }) => kind === "pair" || kind === "wildcard");
    if (value.kind !== "pair" || !isTakenApart) return this.named(this.expression(value), out);
    const pairs = patterns.filter((pattern) => pattern.kind === "pair");
    const [first, second] = (["first", "second"] as const).map((side) => {
      const parts = pairs.map((pair) => pair[side]);
      return this.subject(value[side], parts, out);
    });
    const pair = { ...value, first, second };
    this.unbuilt.add(pair);
    return this.named(pair, out);
  }

  /** Names the cells inside one that the pattern has matched, the outer ones first. */
  private innerCells(pattern: Pattern, subject: Expression, out: Binding[] = []): Binding[] {
    const cell = cellOf(pattern);
    cell?.fields.forEach((field, index) => {
      if (!cellOf(field)) return;
      const { type, span } = field;
      const { tag } = cell;
      const read: KnownField = {
        kind: "intrinsic",
        name: "known_field",
        args: [subject],
        tag,
        index,
        type,
        span,
      };
      this.innerCells(field, this.named(read, out), out);
    });
    return out;
  }

  private binding(binding: Binding): Binding[] {
    const { pattern } = binding;
    if (!cellOf(pattern)) return [{ ...binding, value: this.expression(binding.value) }];
    const out: Binding[] = [];
    const value = this.subject(binding.value, [pattern], out);
    out.push({ ...binding, value });
    return this.innerCells(pattern, value, out);
  }

  private lambda(lambda: Form<"lambda">): Expression {
    const bindings: Binding[] = [];
    const params = lambda.params.map((pattern) => {
      if (pattern.kind === "bind" || pattern.kind === "wildcard") return pattern;
      const [name, value] = this.fresh(pattern);
      bindings.push(...this.binding({ pattern, value, recursive: false }));
      return name;
    });
    return { ...lambda, params, body: withBindings(bindings, this.expression(lambda.body)) };
  }

  private isIrrefutable(pattern: Pattern): boolean {
    if (pattern.kind === "bind" || pattern.kind === "wildcard") return true;
    const isOnly =
      pattern.kind === "pair" ||
      (pattern.kind === "constructor" &&
        this.dataTypes.of(pattern.type)?.constructors.length === 1);
    return isOnly && subpatterns(pattern).every((part) => this.isIrrefutable(part));
  }

  /** Two arms of one match must not bind the same local, so a copy's pattern binds new ones. */
  private withOwnNames({ pattern, guard, body }: Arm): Arm {
    const bindings: Binding[] = [];
    const renamed = (part: Pattern): Pattern => {
      if (part.kind !== "bind") return withParts(part, subpatterns(part).map(renamed));
      const [name, value] = this.fresh(part);
      bindings.push({ pattern: part, value, recursive: false });
      return name;
    };
    return {
      pattern: renamed(pattern),
      guard: guard && withBindings(bindings, guard),
      body: withBindings(bindings, body),
    };
  }

  private match(match: Form<"match">): Expression {
    const arms = match.arms.flatMap((arm) => {
      const copies = spreadArm(arm);
      return copies.length > 1 ? copies.map((copy) => this.withOwnNames(copy)) : [arm];
    });
    const [{ pattern, guard, body }] = arms;
    // Reading a field is no branch, so what it gives stays a part of its record.
    const isRead = arms.length === 1 && !guard && match.subject.kind === "local";
    if (isRead && this.isIrrefutable(pattern)) {
      const bindings = this.binding({ pattern, value: match.subject, recursive: false });
      return withBindings(bindings, this.expression(body));
    }
    const before: Binding[] = [];
    const patterns = arms.map((arm) => arm.pattern);
    const subject = this.subject(match.subject, patterns, before);
    const named = arms.map((arm) => ({
      pattern: arm.pattern,
      guard: arm.guard && this.expression(arm.guard),
      body: withBindings(this.innerCells(arm.pattern, subject), this.expression(arm.body)),
    }));
    return withBindings(before, { ...match, subject, arms: named });
  }
}
