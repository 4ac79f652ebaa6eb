/** The source's words for the numbers that stand for constructors. */
import type { Enumeration } from "../../src/ir/notes.js";
import type { Cell, Op, Value } from "../model.js";
import { HEAD } from "../signals/node.js";

function ofResult(op: Op | undefined): Enumeration | undefined {
  return op?.node?.kind === "let" ? op.node.targets[0].enumeration : undefined;
}

/** `held` is what the cell's holder notes of it, which covers a signal's head and an array. */
export function enumerationOfField(
  cell: Cell,
  index: number,
  held?: Enumeration,
): Enumeration | undefined {
  const { kind, shape, code } = cell.layout;
  if (kind === "array") return held ?? ofResult(cell.allocatedAt);
  if (kind === "signal") return index === HEAD ? (held ?? ofResult(cell.node?.madeAt)) : undefined;
  if (kind === "indirection") return held;
  return code ? code.source.params[index].enumeration : shape?.enumerations?.[index];
}

export function constructorOf(
  value: Value,
  enumeration: Enumeration | undefined,
): string | undefined {
  return typeof value === "number" ? enumeration?.[value] : undefined;
}
