/** What happens to cells on one path: values are matched, handed on and built in. */
import { isBuiltin } from "../resolve/primitives.js";
import type { DataTypes } from "../resolve/type.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import { memo } from "../support/memo.js";
import type { Pattern, Type } from "../types/typed.js";
import { patternBinders, subpatterns } from "../types/walk.js";
import type { Future, Scope } from "./future.js";
import { cellOf, isGenerated } from "./name-cells.js";
import { noCell, type Refusal, refusal, sharedCell, takenCell } from "./refusals.js";
import { keyOfType, Path, type Sharing, substituted, type TypeArguments } from "./values.js";
import { union, UNIQUE, Value } from "./values.js";

/** A type that grows with each recursive call is given up on at this length of its key. */
const MAX_KEY_LENGTH = 4000;

export interface Argument {
  readonly value: Value;
  readonly span: Span;
}

export interface Handed {
  /** For each argument, as its receiver finds it. */
  readonly sharings: readonly Sharing[];
  /** Records that the receiver may have kept the arguments, of which some are still needed. */
  readonly keep: () => void;
}

export class Cells {
  path = new Path();
  serial = 0;

  constructor(
    private readonly dataTypes: DataTypes,
    private readonly types: TypeArguments,
    private readonly span: Span,
  ) {}

  /** Nothing for a type whose values are never updated in place. */
  keyOf(written: Type): string | undefined {
    const type = substituted(written, this.types);
    const key = keyOfType(type);
    if (key.length > MAX_KEY_LENGTH) throw refusal("limit", this.span);
    if (type.kind === "variable" || isBuiltin(type, "*", "Array", "Signal")) return key;
    const constructors = this.dataTypes.of(type)?.constructors ?? [];
    return constructors.some(({ fields }) => fields.length > 0) ? key : undefined;
  }

  fresh(type: Type, sharing = UNIQUE, parent?: Value): Value {
    const value = new Value(this.serial++, this.keyOf(type), parent);
    this.path.share(value, sharing);
    return value;
  }

  shared(type: Type, reason: string): Value {
    const value = this.fresh(type);
    this.path.shareWhole(value, reason);
    return value;
  }

  part(whole: Value, tag: number, index: number, type: Type): Value {
    if (whole.holds.length > 0) return whole.holds[index];
    return memo(whole.parts, `${tag}.${index}`, () => {
      const part = this.fresh(type, UNIQUE, whole);
      part.isUnbuilt = whole.isUnbuilt && part.key !== undefined;
      return part;
    });
  }

  match(pattern: Pattern, value: Value, scope: Map<number, Value>): void {
    const { span } = pattern;
    if (pattern.kind === "bind") {
      const { id, name } = pattern.binder;
      if (!isGenerated(id)) {
        if (value.isUnbuilt) throw refusal("shape", span);
        value.name ??= name;
      }
      scope.set(id, value);
      return;
    }
    const cell = cellOf(pattern);
    if (!cell) return this.matchUnseen(pattern, value, scope);
    const { tag, fields } = cell;
    if (!value.isUnbuilt) this.path.matched.set(value, { tag, size: fields.length, span });
    fields.forEach((field, at) => this.match(field, this.part(value, tag, at, field.type), scope));
  }

  /** It is not known which part of the value each name stands for. */
  private matchUnseen(pattern: Pattern, value: Value, scope: Map<number, Value>): void {
    const refuseBuilding = (each: Pattern): void => {
      if (each.kind === "string") throw refusal("text", each.span);
      if (each.kind === "signal" && each.tail.kind === "bind") throw refusal("reactive", each.span);
      subpatterns(each).forEach(refuseBuilding);
    };
    refuseBuilding(pattern);
    for (const { id, name, type } of patternBinders(pattern)) {
      const reason = `the pattern on line ${pattern.span.line} leaves \`${name}\` shared`;
      const part = this.shared(type, reason);
      if (part.key !== undefined) {
        if (value.isUnbuilt) throw refusal("shape", pattern.span);
        value.withHeld.forEach((each) => this.path.shareWhole(each, reason));
      }
      scope.set(id, part);
    }
  }

  /**
   * Gives the values to a call, a constructor or the function's caller. If the receiver `isReader`,
   * it gives back no cell, so a cell that a later constructor takes is only lent to it.
   */
  hand(args: readonly Argument[], future: Future, isReader = false): Handed {
    const { path } = this;
    const keeps: [Value, string][] = [];
    const lost: [Value, string][] = [];
    const sharings = args.map(({ value, span }, index): Sharing => {
      if (value.isUnbuilt) throw refusal("shape", span);
      if (value.key === undefined) return UNIQUE;
      const own = [value, ...value.inside];
      const others = args.filter((_, at) => at !== index);
      const after = future.keeping((cell) => isReader && own.includes(cell), span);
      const during = after.reading(others.map((other) => [other.value, other.span]));
      const reason = during.firstRead(value.lineage);
      if (reason !== undefined) keeps.push([value, reason]);
      let sharing = path.sharingOf(value);
      for (const each of own) {
        const why = each === value ? reason : during.firstRead([each]);
        if (why !== undefined && each.key !== undefined) {
          sharing = union(sharing, new Map([[each.key, why]]));
        }
      }
      // A dropped cell may be freed late, in constant-time mode, and holds its parts until then.
      if (after.firstRead(value.lineage) === undefined) {
        const given = `${value.title} is handed on whole at line ${span.line}, column ${span.column}`;
        for (const each of own) lost.push([each, given]);
      }
      return sharing;
    });
    for (const [value, reason] of lost) {
      path.spent.set(value, reason);
      path.shareWhole(value, reason);
    }
    const keep = (): void => keeps.forEach(([value, why]) => this.path.shareWhole(value, why));
    return { sharings, keep };
  }

  /** Why the constructor `name` cannot be built in this matched cell, if it cannot. */
  obstacle(cell: Value, future: Future, name: string, span: Span): Refusal | undefined {
    const spent = this.path.spent.get(cell);
    if (spent !== undefined) return takenCell(name, spent, span);
    const shared = future.firstRead(cell.lineage) ?? this.path.whyShared(cell);
    if (shared !== undefined) return sharedCell(name, shared, span);
    if (cell.lineage[0].serial >= future.roundStart) return undefined;
    return takenCell(
      name,
      `${cell.title} is from outside the loop, which may go round again`,
      span,
    );
  }

  /** The local of a cell to build in, the last matched first; or what is in the way. */
  choose(size: number, scope: Scope, future: Future, name: string, span: Span): number | Refusal {
    const ids = new Map([...scope].map(([id, value]) => [value, id]));
    const named = [...this.path.matched].filter(([cell]) => ids.has(cell)).reverse();
    const obstacles: Refusal[] = [];
    for (const [cell, matched] of named) {
      if (matched.size !== size) continue;
      const obstacle = this.obstacle(cell, future, name, span);
      if (!obstacle) return ids.get(cell)!;
      obstacles.push(obstacle);
    }
    const sizes = named.map(([, matched]) => matched.size);
    const telling = obstacles.find(({ kind }) => kind === "sharing") ?? obstacles.at(0);
    return telling ?? noCell(name, size, sizes, span);
  }
}
