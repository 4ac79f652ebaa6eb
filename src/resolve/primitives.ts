/** The types that the language itself mentions. */
import { BUILTINS, type TypeSymbol } from "../support/symbols.js";
import type { Type } from "./type.js";

const BUILTIN_TYPE_NAMES = [
  ...([
    "Int",
    "Float",
    "Bool",
    "String",
    "Unit",
    "Signal",
    "Later",
    "Delayed",
    "Chan",
    "Array",
  ] as const),
  // The built-ins declare these, and the declarations take the symbols from here.
  ...(["Option", "List", "Sync"] as const),
  // A pair, a type with an error, and what a message leaves out. No source can spell them.
  ...(["*", "?", "…"] as const),
] as const;

export type BuiltinTypeName = (typeof BUILTIN_TYPE_NAMES)[number];

/** Their ids are negative, so that they are known before any file is read. */
export const BUILTIN_SYMBOLS: ReadonlyMap<string, TypeSymbol> = new Map(
  BUILTIN_TYPE_NAMES.map((name, at) => [name, { kind: "type", id: -1 - at, name, home: BUILTINS }]),
);

export function builtinSymbol(name: BuiltinTypeName): TypeSymbol {
  return BUILTIN_SYMBOLS.get(name)!;
}

export function constructed(name: BuiltinTypeName, ...args: Type[]): Type {
  return { kind: "constructed", symbol: builtinSymbol(name), args };
}

export function functionOf(params: readonly Type[], result: Type): Type {
  return params.reduceRight((to, from) => ({ kind: "function", from, to }), result);
}

export const INT = constructed("Int");
export const FLOAT = constructed("Float");
export const BOOL = constructed("Bool");
export const STRING = constructed("String");
export const UNIT = constructed("Unit");

/** The type of something whose error is already reported. Each use makes it a fresh variable. */
export const UNKNOWN = constructed("?");

export const pairOf = (first: Type, second: Type): Type => constructed("*", first, second);
export const listOf = (item: Type): Type => constructed("List", item);
export const signalOf = (item: Type): Type => constructed("Signal", item);
export const laterOf = (item: Type): Type => constructed("Later", item);
export const delayedOf = (item: Type): Type => constructed("Delayed", item);
export const arrayOf = (item: Type): Type => constructed("Array", item);

/** The tag of `Cons`. */
export const CONS_TAG = 1;

export type Literal =
  | { readonly kind: "int"; readonly digits: string }
  | { readonly kind: "float"; readonly digits: string }
  | { readonly kind: "string"; readonly text: string }
  | { readonly kind: "bool"; readonly value: boolean }
  | { readonly kind: "unit" };

const LITERAL_TYPES = { int: INT, float: FLOAT, string: STRING, bool: BOOL, unit: UNIT };

export function typeOfLiteral(literal: Literal): Type {
  return LITERAL_TYPES[literal.kind];
}

export function partsOf(type: Type): readonly Type[] {
  if (type.kind === "variable") return [];
  return type.kind === "function" ? [type.from, type.to] : type.args;
}

/** Returns the same object where no part changes, so that types stay shared. */
export function mapParts(type: Type, change: (part: Type) => Type): Type {
  const parts = partsOf(type);
  if (parts.length === 0) return type;
  const changed = parts.map(change);
  if (changed.every((part, index) => part === parts[index])) return type;
  if (type.kind === "constructed") return { ...type, args: changed };
  return { kind: "function", from: changed[0], to: changed[1] };
}

/**
 * The name of a built-in type, `->` for a function, and the empty string for any other type. So a
 * program's own `List` is never taken for the language's.
 */
export function builtinName(type: Type): string {
  if (type.kind === "function") return "->";
  if (type.kind === "variable" || type.symbol.home.origin !== "builtin") return "";
  return type.symbol.name;
}

export function isBuiltin(type: Type, ...names: readonly string[]): boolean {
  return names.includes(builtinName(type));
}

/** Whether both are functions, both variables, or both made with one type symbol. */
export function haveSameHead(one: Type, other: Type): boolean {
  if (one.kind !== "constructed" || other.kind !== "constructed") return one.kind === other.kind;
  return one.symbol.id === other.symbol.id;
}
