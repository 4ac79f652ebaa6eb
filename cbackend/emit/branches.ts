/** A `case` or a `switch` as tests in C, asking as little as the subject's family allows. */
import type { Atom, Block, DataShape, Terminator } from "../../src/ir/ir.js";
import type { Layouts } from "./layout.js";
import { intLiteral } from "./syntax.js";

export interface Path {
  readonly body: Block;
  /** The subject, if it is a cell on this path. */
  readonly cell?: Atom;
  /** The subject, if it is not. */
  readonly immediate?: Atom;
}

export interface Branch extends Path {
  /** Holds on this path, given that the branches before it were not taken. */
  readonly condition: string;
  /** The value of the selector on this path. */
  readonly value: string;
}

export interface Choice {
  readonly selector: string;
  readonly branches: readonly Branch[];
  readonly otherwise: Path;
}

export function choiceOfSwitch(end: Terminator & { kind: "switch" }, subject: string): Choice {
  const branches = end.arms.map(({ value, body }) => {
    return { condition: `${subject} == ${intLiteral(value)}`, value: intLiteral(value), body };
  });
  return { selector: subject, branches, otherwise: { body: end.fallback } };
}

function hasCell(shape: DataShape): boolean {
  return shape.fields.length > 0;
}

function selectorOf(subject: string, tag: string, family: readonly DataShape[]): string {
  if (family.every(hasCell)) return tag;
  return `RZ_IS_CELL(${subject}) ? ${tag} : RZ_IMMEDIATE_TAG(${subject})`;
}

/** Immediates are tested first: that reads no memory, and may leave only cells. */
export function choiceOfCase(
  end: Terminator & { kind: "case" },
  subject: string,
  layouts: Layouts,
): Choice {
  const tag = layouts.tagOf(subject, end.family);
  let cellsLeft = end.family.filter(hasCell).length;
  let immediatesLeft = end.family.length - cellsLeft;
  const conditionOf = (shape: DataShape): string => {
    if (!hasCell(shape)) {
      const isOnly = immediatesLeft-- === 1;
      return isOnly ? `!RZ_IS_CELL(${subject})` : `${subject} == RZ_IMMEDIATE(${shape.tag})`;
    }
    const hasTag = `${tag} == ${shape.tag}`;
    const isOnly = cellsLeft-- === 1;
    if (immediatesLeft === 0) return hasTag;
    return isOnly ? `RZ_IS_CELL(${subject})` : `RZ_IS_CELL(${subject}) && ${hasTag}`;
  };
  const branches = end.arms
    .toSorted((left, right) => Number(hasCell(left.shape)) - Number(hasCell(right.shape)))
    .map(({ shape, body }): Branch => {
      const known = hasCell(shape) ? { cell: end.subject } : { immediate: end.subject };
      return { condition: conditionOf(shape), value: String(shape.tag), body, ...known };
    });
  const otherwise =
    end.fallback && cellsLeft + immediatesLeft > 0
      ? {
          body: end.fallback,
          cell: immediatesLeft === 0 ? end.subject : undefined,
          immediate: cellsLeft === 0 ? end.subject : undefined,
        }
      : branches.pop()!;
  return { selector: selectorOf(subject, tag, end.family), branches, otherwise };
}
