/** How an output prints a value. */
import { builtinSymbol } from "../../src/resolve/primitives.js";
import { quoteBytes } from "../../src/support/values/bytes.js";
import { formatFloat } from "../../src/support/values/float.js";
import type { ArrayValue } from "./array-value.js";
import { listItems, type Compound, type Data, type Value } from "./values.js";

/** Text that is ready, or a value that is still to be printed. */
type Piece = string | { readonly value: Value };

export function showOutput(value: Value): string {
  if (typeof value === "string") return value;
  let text = "";
  const pending: Piece[] = [{ value }];
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (typeof piece === "string") text += piece;
    else for (const part of piecesOf(piece.value).reverse()) pending.push(part);
  }
  return text;
}

function piecesOf(value: Value): Piece[] {
  if (typeof value === "string") return [quoteBytes(value)];
  if (typeof value === "number") return [formatFloat(value)];
  if (typeof value !== "object") return [String(value)];
  switch (value.kind) {
    case "unit":
      return ["()"];
    case "pair":
      return enclose("(", tupleItems(value), ")");
    case "data":
      return dataPieces(value);
    case "array":
      return arrayPieces(value);
    case "closure":
      return ["<fun>"];
    case "channel":
      return ["<chan>"];
    case "signal":
      return ["<signal>"];
    case "delay":
    case "ostar":
      return ["<delayed>"];
    case "never":
    case "wait":
    case "tail":
    case "watch":
    case "laterapp":
    case "sync":
      return ["<later>"];
  }
}

function dataPieces(data: Data): Piece[] {
  if (data.type.symbol.id === builtinSymbol("List").id) return enclose("[", listItems(data), "]");
  const { symbol, labels } = data.type.constructors[data.tag];
  if (labels !== undefined) {
    const pieces = labels.flatMap((label, index): Piece[] => [
      `${index === 0 ? "{" : ","} ${label.symbol.name} = `,
      { value: data.fields[index] },
    ]);
    return [...pieces, " }"];
  }
  const { name } = symbol;
  return data.fields.length === 0 ? [name] : enclose(`${name}(`, data.fields, ")");
}

function enclose(open: string, items: readonly Value[], close: string): Piece[] {
  const pieces: Piece[] = [open];
  items.forEach((value, index) => {
    if (index > 0) pieces.push(", ");
    pieces.push({ value });
  });
  pieces.push(close);
  return pieces;
}

function tupleItems(pair: Compound): Value[] {
  const items: Value[] = [];
  let rest: Value = pair;
  while (typeof rest === "object" && rest.kind === "pair") {
    items.push(rest.fields[0]);
    rest = rest.fields[1];
  }
  return [...items, rest];
}

function arrayPieces(array: ArrayValue): Piece[] {
  const elements = array.elements();
  const pieces: Piece[] = [];
  let offset = 0;
  const addAxis = (axis: number): void => {
    if (axis === array.shape.length) return void pieces.push({ value: elements[offset++] });
    pieces.push("[|");
    for (let position = 0; position < array.shape[axis]; position++) {
      if (position > 0) pieces.push(", ");
      addAxis(axis + 1);
    }
    pieces.push("|]");
  };
  addAxis(0);
  return pieces;
}
