/** Whether a loop or a recursion is sure to end: each round takes a part, or counts to a limit. */
import type { Atom, Block, Variable } from "../../ir/ir.js";
import { asOperation } from "../../ir/analysis/array-operations.js";
import { type Node, blocksInside, definitionsIn } from "../../ir/walk.js";
import { variablesBoundIn } from "../arrays/loop-exits.js";
import { type Definitions, definitionOf } from "../known-values.js";

/** A loop, or a function that calls itself. */
export interface Repetition {
  readonly params: readonly Variable[];
  readonly body: Block;
  /** What the node gives the parameters, if it starts a round. */
  argsOfRound(node: Node): readonly Atom[] | undefined;
}

/** `low < high`, or `low <= high`. */
interface Order {
  readonly low: Atom;
  readonly high: Atom;
  readonly isStrict: boolean;
}

interface Round {
  readonly args: readonly Atom[];
  readonly known: readonly Order[];
  /** It takes a frame or a cell, so a counter that wraps around runs out of memory. */
  readonly takesMemory: boolean;
}

/** A counter cannot step over the end of `Int` if its step and its limit are below this. */
const SMALL = 2n ** 62n;

export function isSmallLiteral(atom: Atom): boolean {
  return atom.kind === "int" && -SMALL < atom.value && atom.value < SMALL;
}

/** Whether it is a field of the data, at any depth. */
export function isPartOf(atom: Atom, whole: Atom, definitions: Definitions): boolean {
  const value = definitionOf(atom, definitions);
  if (value?.kind !== "project" || value.shape.kind !== "data") return false;
  return value.cell === whole || isPartOf(value.cell, whole, definitions);
}

function orderIn(branch: Block, node: Node, definitions: Definitions): Order[] {
  if (node.kind !== "switch" || node.arms.length !== 1) return [];
  const test = asOperation(definitionOf(node.subject, definitions), "int_lt", "int_le");
  const [{ value }] = node.arms;
  if (!test || (value !== 0n && value !== 1n)) return [];
  const [left, right] = test.args;
  const isStrict = test.name === "int_lt";
  const holds = (branch === node.fallback) === (value === 0n);
  return [
    holds ? { low: left, high: right, isStrict } : { low: right, high: left, isStrict: !isStrict },
  ];
}

function roundsOf(repetition: Repetition, definitions: Definitions): Round[] {
  const rounds: Round[] = [];
  const visit = ({ instructions, end }: Block, known: readonly Order[]): void => {
    for (const node of [...instructions, end]) {
      const args = repetition.argsOfRound(node);
      if (args) rounds.push({ args, known, takesMemory: node.kind === "let" });
      for (const inner of blocksInside(node)) {
        visit(inner, [...known, ...orderIn(inner, node, definitions)]);
      }
    }
  };
  visit(repetition.body, []);
  return rounds;
}

export function alwaysEnds(repetition: Repetition): boolean {
  const { params, body } = repetition;
  const definitions = definitionsIn(body);
  const rounds = roundsOf(repetition, definitions);
  const changing = new Set<Atom>([
    ...variablesBoundIn(body),
    ...params.filter((param, index) => rounds.some(({ args }) => args[index] !== param)),
  ]);

  const counts = (round: Round, index: number, rises: boolean): boolean => {
    const next = definitionOf(round.args[index], definitions);
    const [counter, step] = asOperation(next, rises ? "int_add" : "int_sub")?.args ?? [];
    if (counter !== params[index] || step.kind !== "int" || step.value <= 0n) return false;
    return round.known.some(({ low, high, isStrict }) => {
      const [near, limit] = rises ? [low, high] : [high, low];
      if (near !== counter || changing.has(limit)) return false;
      const cannotWrap = (isStrict && step.value === 1n) || [step, limit].every(isSmallLiteral);
      return cannotWrap || round.takesMemory;
    });
  };
  return (
    rounds.length === 0 ||
    params.some(
      (param, index) =>
        rounds.every(({ args }) => isPartOf(args[index], param, definitions)) ||
        rounds.every((round) => counts(round, index, true)) ||
        rounds.every((round) => counts(round, index, false)),
    )
  );
}
