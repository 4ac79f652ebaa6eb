/** The types that the language itself mentions. */
import type { Literal, Type } from "../types/typed.js";

export function constructed(name: string, ...args: Type[]): Type {
  return { kind: "constructed", name, args };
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
  if (type.kind === "constructed") return { kind: "constructed", name: type.name, args: changed };
  return { kind: "function", from: changed[0], to: changed[1] };
}

/** The name of a constructed type, `->` for a function, and the empty string for a variable. */
export function headName(type: Type): string {
  if (type.kind === "constructed") return type.name;
  return type.kind === "function" ? "->" : "";
}
