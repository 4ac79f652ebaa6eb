/** What the built-ins give to the library, and both to a program. All of it is JSON data. */
import { type Names, PRIMITIVE_TYPES } from "../resolve/names.js";
import { UNKNOWN } from "../resolve/primitives.js";
import type { ValueSymbol } from "../support/symbols.js";
import type { Traits } from "./warnings/reach.js";
import type { Type } from "./typed.js";

/** `numeric` is Int or Float; `addable` adds String, and `ordered` all other data. */
export type OperandClass = "numeric" | "addable" | "ordered";

export interface Generic {
  readonly id: number;
  readonly operands?: OperandClass;
}

export interface Scheme {
  readonly generics: readonly Generic[];
  readonly type: Type;
  /** Applied to fewer arguments than this, the name only builds a closure. */
  readonly arity: number;
}

export const UNKNOWN_SCHEME: Scheme = { generics: [], type: UNKNOWN, arity: 0 };

export interface ValueEntry {
  readonly symbol: ValueSymbol;
  readonly scheme: Scheme;
  readonly traits: Traits;
}

/** The names of a layer, with what inference found out about its values. */
export interface Environment extends Names {
  readonly values: readonly ValueEntry[];
}

export const EMPTY_ENVIRONMENT: Environment = {
  values: [],
  types: PRIMITIVE_TYPES,
  constructors: [],
  records: [],
  nextId: 0,
};

/** The names of both, where those of `inner` shadow the others. */
export function extended(outer: Environment, inner: Environment): Environment {
  return {
    values: [...outer.values, ...inner.values],
    types: [...outer.types, ...inner.types],
    constructors: [...outer.constructors, ...inner.constructors],
    records: [...outer.records, ...inner.records],
    nextId: Math.max(outer.nextId, inner.nextId),
  };
}
