/** The top-level names that one layer gives to another. All of it is JSON data. */
import type { ConstructorSymbol, TypeSymbol, ValueSymbol } from "../support/symbols.js";
import { builtinSymbol, type BuiltinTypeName } from "./primitives.js";
import type { Type } from "./type.js";

export interface TypeEntry {
  /** What is written to mean the symbol, which may have another name itself. */
  readonly name: string;
  readonly symbol: TypeSymbol;
  readonly arity: number;
}

export interface ConstructorEntry {
  readonly symbol: ConstructorSymbol;
  readonly tag: number;
  readonly parameters: readonly number[];
  readonly fields: readonly Type[];
  readonly result: Type;
}

/** In each list a later entry shadows an earlier one of its name. */
export interface Names {
  readonly values: readonly { readonly symbol: ValueSymbol }[];
  readonly types: readonly TypeEntry[];
  readonly constructors: readonly ConstructorEntry[];
  /** Symbols, locals and type variables are numbered from here on. */
  readonly nextId: number;
}

function primitive(arity: number): (name: BuiltinTypeName) => TypeEntry {
  return (name) => ({ name, symbol: builtinSymbol(name), arity });
}

/** The types that no file declares. */
export const PRIMITIVE_TYPES: readonly TypeEntry[] = [
  ...(["Int", "Float", "Bool", "String", "Unit"] as const).map(primitive(0)),
  ...(["Signal", "Later", "Delayed", "Chan", "Array"] as const).map(primitive(1)),
  { name: "Delay", symbol: builtinSymbol("Delayed"), arity: 1 },
];
