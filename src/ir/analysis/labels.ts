/** A body's join points and loops, and the jumps to them. */
import type { Block, IrFunction, Join, Label, Terminator } from "../ir.js";
import { memo } from "../../support/memo.js";

export type Jump = Terminator & { kind: "jump" };

export interface Labels {
  readonly defined: Label[];
  readonly jumps: Map<Label, Jump[]>;
  /** The join points that only their block's terminator follows. */
  readonly lastJoins: { readonly join: Join; readonly end: Terminator }[];
}

/** Each round of simplifying asks several times, and finding them costs less than a survey. */
const found = new WeakMap<Block, Labels>();

function collect({ instructions, end }: Block, labels: Labels): void {
  for (let index = 0; index < instructions.length; index++) {
    const join = instructions[index];
    if (join.kind !== "join") continue;
    labels.defined.push(join.label);
    if (index === instructions.length - 1) labels.lastJoins.push({ join, end });
    collect(join.body, labels);
  }
  if (end.kind === "jump") {
    memo(labels.jumps, end.label, () => []).push(end);
  } else if (end.kind === "loop") {
    labels.defined.push(end.label);
    collect(end.body, labels);
  } else if (end.kind === "case" || end.kind === "switch") {
    for (const arm of end.arms) collect(arm.body, labels);
    if (end.fallback) collect(end.fallback, labels);
  }
}

export function labelsIn({ body }: IrFunction): Readonly<Labels> {
  return memo(found, body, () => {
    const labels: Labels = { defined: [], jumps: new Map(), lastJoins: [] };
    collect(body, labels);
    return labels;
  });
}

export function hasLabels(fn: IrFunction): boolean {
  return labelsIn(fn).defined.length > 0;
}
