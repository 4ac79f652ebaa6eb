/** What the built-ins give to the library, and both to a program. All of it is JSON data. */
import { UNKNOWN } from "../resolve/primitives.js";
import type { Traits } from "./warnings/reach.js";
import type { Type } from "./typed.js";

/** `numeric` is Int or Float; `ordered` adds String, and is what `+` and `<` take. */
export type OperandClass = "numeric" | "ordered";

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
  readonly name: string;
  readonly id: number;
  readonly scheme: Scheme;
  readonly traits: Traits;
}

export interface TypeEntry {
  readonly name: string;
  readonly uniqueName: string;
  readonly arity: number;
}

export interface ConstructorEntry {
  readonly name: string;
  readonly tag: number;
  readonly parameters: readonly number[];
  readonly fields: readonly Type[];
  readonly result: Type;
}

/** In each list a later entry shadows an earlier one of its name. */
export interface Environment {
  readonly values: readonly ValueEntry[];
  readonly types: readonly TypeEntry[];
  readonly constructors: readonly ConstructorEntry[];
  /** Binders and type variables are numbered from here on. */
  readonly nextId: number;
}

function primitive(arity: number): (name: string) => TypeEntry {
  return (name) => ({ name, uniqueName: name, arity });
}

export const EMPTY_ENVIRONMENT: Environment = {
  values: [],
  types: [
    ...["Int", "Float", "Bool", "String", "Unit"].map(primitive(0)),
    ...["Signal", "Later", "Delayed", "Chan", "Array"].map(primitive(1)),
    { name: "Delay", uniqueName: "Delayed", arity: 1 },
  ],
  constructors: [],
  nextId: 0,
};
