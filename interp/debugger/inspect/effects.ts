/** One thing that happened to one cell. */
import { formatPlace } from "../../../src/support/diagnostics/diagnostic.js";
import { printInstruction } from "../../../src/ir/print.js";
import type { Cell, HeapOperation, Layout, Op, State } from "../../model.js";
import { nameOf } from "./values.js";

export interface Effect {
  readonly operation: HeapOperation;
  readonly id: number;
  /** These two are as the operation left them. */
  readonly count: number;
  readonly layout: Layout;
  readonly op: Op | undefined;
  /** The time after the move that it was part of, if the run keeps time. */
  readonly time: number | undefined;
}

export function effectOf(
  operation: HeapOperation,
  cell: Cell,
  state: State,
  time?: number,
): Effect {
  return { operation, id: cell.id, count: cell.count, layout: cell.layout, op: state.op, time };
}

export function describeCount({ operation, count }: Effect): string {
  switch (operation) {
    case "inc":
      return `count ${count - 1} -> ${count}`;
    case "dec":
      return `count ${count + 1} -> ${count}`;
    case "alloc":
    case "reuse":
      return `count ${count}`;
    case "reset":
      return "now a token";
    case "free":
      return "gone";
  }
}

export function describeEffect(effect: Effect): string {
  return `${effect.operation} #${effect.id} ${nameOf(effect.layout)}, ${describeCount(effect)}`;
}

export function describeSite(op: Op | undefined): string {
  if (op?.node === undefined) return `the machine, ${op?.owner ?? "outside the run"}`;
  return `${formatPlace(op.node.place)} in ${op.owner}: ${printInstruction(op.node)}`;
}
