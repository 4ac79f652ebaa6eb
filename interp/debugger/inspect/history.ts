/** The life of one cell. A long one keeps its beginning and its end. */
import type { MachineOptions } from "../../machine.js";
import type { Cell } from "../../model.js";
import { type Effect, describeCount, describeSite, effectOf } from "./effects.js";
import { table } from "./table.js";
import { nameOf } from "./values.js";

const DEFAULT_LIMIT = 100;

function rowOf(effect: Effect): string[] {
  const { operation, layout, op, time } = effect;
  const isBuilt = operation === "alloc" || operation === "reuse";
  const what = isBuilt ? `${operation} ${nameOf(layout)}` : operation;
  return [
    ...(time === undefined ? [] : [`[${time}]`]),
    what,
    describeCount(effect),
    describeSite(op),
  ];
}

export class History {
  private readonly effects: Effect[] = [];
  private omitted = 0;

  constructor(private readonly limit = DEFAULT_LIMIT) {}

  add(effect: Effect): void {
    if (this.effects.push(effect) <= this.limit) return;
    this.effects.splice(this.limit / 2, 1);
    this.omitted++;
  }

  lines(): string[] {
    if (this.effects.length === 0) return [];
    const rows = table(this.effects.map(rowOf));
    if (this.omitted > 0) rows.splice(this.limit / 2, 0, `  … ${this.omitted} more …`);
    return [`History of #${this.effects[0].id}:`, ...rows];
  }
}

/** For a run that cannot be repeated: keeps each cell's history while the cell is known. */
export function keepHistories(
  report: (lines: string[]) => void,
): Pick<MachineOptions, "observer" | "onFault"> {
  const histories = new WeakMap<Cell, History>();
  return {
    observer(operation, cell, state): void {
      if (operation === "alloc") histories.set(cell, new History());
      histories.get(cell)?.add(effectOf(operation, cell, state));
    },
    onFault: (cell) => report(histories.get(cell)?.lines() ?? []),
  };
}
