/** Which types `<` and `compare` take: all but those that hold code or something that changes. */
import { builtinName, partsOf } from "../resolve/primitives.js";
import { memo } from "../support/memo.js";
import type { TypeSymbol } from "../support/symbols.js";
import type { DataType, Type } from "./typed.js";

const UNORDERED: Readonly<Record<string, string | undefined>> = {
  "->": "a function",
  Signal: "a signal",
  Chan: "a channel",
  Later: "a Later value",
  Delayed: "a Delayed value",
};

/** What keeps a type from having an order, whatever its arguments are. */
export function obstacleToOrder(type: Type): string | undefined {
  const declared = type.kind === "constructed" ? type.symbol.unordered : undefined;
  return UNORDERED[builtinName(type)] ?? declared;
}

/** Marks the symbols of those of a layer's types whose fields hold something without an order. */
export function markUnordered(dataTypes: readonly DataType[]): void {
  const holders = new Map<number, TypeSymbol[]>();
  const marked = new Set<TypeSymbol>();
  const mark = (symbol: TypeSymbol, obstacle: string | undefined): void => {
    if (obstacle === undefined || marked.has(symbol)) return;
    symbol.unordered = obstacle;
    marked.add(symbol);
  };
  for (const { symbol, constructors } of dataTypes) {
    const parts = new Set(constructors.flatMap(({ fields }) => fields));
    for (const part of parts) {
      mark(symbol, obstacleToOrder(part));
      if (part.kind === "constructed") memo(holders, part.symbol.id, () => []).push(symbol);
      partsOf(part).forEach((inner) => parts.add(inner));
    }
  }
  // Iterating a set reaches what is added on the way.
  for (const { id, unordered } of marked) {
    holders.get(id)?.forEach((holder) => mark(holder, unordered));
  }
}
