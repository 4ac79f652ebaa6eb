/** What the rule knows of the values on one path: how they nest, and what of them may be shared. */
import { mapParts } from "../resolve/primitives.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { Definition, Type } from "../types/typed.js";
import type { Form } from "./forms.js";

/**
 * By their types, the parts of a value that something else may hold, the value itself included.
 * All that is inside such a part is shared too. Each has its reason, as a clause.
 */
export type Sharing = ReadonlyMap<string, string>;

export const UNIQUE: Sharing = new Map();

export function union(one: Sharing, other: Sharing): Sharing {
  return [...other.keys()].every((key) => one.has(key)) ? one : new Map([...other, ...one]);
}

export type TypeArguments = ReadonlyMap<number, Type>;

export function substituted(type: Type, types: TypeArguments): Type {
  if (type.kind === "variable") return types.get(type.id) ?? type;
  return mapParts(type, (part) => substituted(part, types));
}

export function keyOfType(type: Type): string {
  if (type.kind === "variable") return `'${type.id}`;
  if (type.kind === "function") return `(${keyOfType(type.from)}>${keyOfType(type.to)})`;
  return `${type.symbol.id}(${type.args.map(keyOfType).join()})`;
}

/** A function whose code is known. Any other was given by the caller of the `@in_place` function. */
export interface Code {
  readonly lambda: Form<"lambda">;
  readonly definition: Definition;
  readonly types: TypeArguments;
  /** Of a local function: its own name, and the known functions that it mentions. */
  readonly self?: { readonly id: number; readonly generics: readonly number[] };
  readonly captured: ReadonlyMap<number, Code>;
  /** Whether it needs values from where it was made, so that passing it on takes a closure. */
  readonly isClosure: boolean;
}

/** One value. Names for the same value, and patterns that reach the same part, have the same. */
export class Value {
  /** By tag and index. */
  readonly parts = new Map<string, Value>();
  name?: string;
  code?: Code;
  /** The values that a local function or an unbuilt pair stands for. */
  holds: readonly Value[] = [];
  /** An unbuilt pair, or an array's shape. It can be matched and nothing else. */
  isUnbuilt = false;

  /** `key` is that of its type. It has none if no update could need it to be unique. */
  constructor(
    readonly serial: number,
    readonly key: string | undefined,
    readonly parent?: Value,
  ) {}

  /** The outermost first, and itself last. */
  get lineage(): Value[] {
    return [...(this.parent?.lineage ?? []), this];
  }

  get inside(): Value[] {
    return [...this.parts.values()].flatMap((part) => [part, ...part.inside]);
  }

  get withHeld(): Value[] {
    return [this, ...this.holds.flatMap((held) => held.withHeld)];
  }

  get title(): string {
    if (this.name !== undefined) return `\`${this.name}\``;
    return this.parent?.name === undefined ? "the matched value" : `a part of ${this.parent.title}`;
  }
}

export interface Matched {
  readonly tag: number;
  readonly size: number;
  readonly span: Span;
}

export class Path {
  constructor(
    readonly sharing = new Map<Value, Sharing>(),
    readonly matched = new Map<Value, Matched>(),
    /** The cells that were handed on or built in, each with a clause that says so. */
    readonly spent = new Map<Value, string>(),
  ) {}

  copy(): Path {
    return new Path(new Map(this.sharing), new Map(this.matched), new Map(this.spent));
  }

  /** Takes in what happened on a path that branched off from this one, but not what it matched. */
  absorb(branch: Path): void {
    branch.sharing.forEach((sharing, value) => this.share(value, sharing));
    branch.spent.forEach((reason, value) => this.spent.set(value, reason));
  }

  share(value: Value, sharing: Sharing): void {
    if (value.key === undefined) return;
    this.sharing.set(value, union(this.sharing.get(value) ?? UNIQUE, sharing));
  }

  shareWhole(value: Value, reason: string): void {
    if (value.key !== undefined) this.share(value, new Map([[value.key, reason]]));
  }

  /** Why something else may hold the value's own cell, if it may. */
  whyShared(value: Value): string | undefined {
    let above = UNIQUE;
    for (const each of value.lineage) {
      above = union(above, this.sharing.get(each) ?? UNIQUE);
      const reason = each.key === undefined ? undefined : above.get(each.key);
      if (reason !== undefined) return reason;
    }
    return undefined;
  }

  sharingOf(value: Value): Sharing {
    if (value.key === undefined) return UNIQUE;
    const reason = this.whyShared(value);
    if (reason !== undefined) return new Map([[value.key, reason]]);
    const related = [...value.lineage, ...value.inside];
    return related.map((each) => this.sharing.get(each) ?? UNIQUE).reduce(union);
  }
}
