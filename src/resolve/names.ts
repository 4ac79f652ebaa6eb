/** The top-level names that one layer gives to another. All of it is JSON data. */
import type { ConstructorSymbol, TypeSymbol, ValueSymbol } from "../support/symbols.js";
import { builtinSymbol, type BuiltinTypeName } from "./primitives.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { DeclaredLabel, Type } from "./type.js";

export interface TypeEntry {
  /** What is written to mean the symbol, which may have another name itself. */
  readonly name: string;
  readonly symbol: TypeSymbol;
  readonly arity: number;
  /** If present, the symbol is only for the editor, and no type holds it. */
  readonly alias?: Alias;
}

export interface Alias {
  readonly parameters: readonly number[];
  readonly type: Type;
  readonly span: Span;
  readonly doc?: string;
}

export interface RecordEntry {
  readonly symbol: TypeSymbol;
  readonly labels: readonly DeclaredLabel[];
  readonly parameters: readonly number[];
  readonly fields: readonly Type[];
  readonly result: Type;
  /** Whether only its own home may name its fields. */
  readonly isOpaque: boolean;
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
  /** A later one is nearer, and hides none. */
  readonly records: readonly RecordEntry[];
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
