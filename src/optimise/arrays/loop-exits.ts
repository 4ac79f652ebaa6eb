/**
 * Separates the rounds of a loop from the code that runs after it, which the IR nests inside it.
 */
import { type Builder, jump } from "../../ir/build.js";
import type { Atom, Block, Label, Terminator, Variable } from "../../ir/ir.js";
import { mapBranches, substitute, withJoinBody } from "../../ir/rewrite.js";
import type { Node } from "../../ir/walk.js";
import {
  blocksInside,
  forEachNode,
  operandsOf,
  someNode,
  variablesBoundBy,
} from "../../ir/walk.js";
import { isFailing } from "../../ir/analysis/array-operations.js";

export type Loop = Terminator & { kind: "loop" };

export interface Exit {
  readonly label: Label;
  readonly code: Block;
}

export function variablesBoundIn(block: Block): Set<Variable> {
  const bound = new Set<Variable>();
  forEachNode(block, (node) => variablesBoundBy(node).forEach((each) => bound.add(each)));
  return bound;
}

/** The blocks inside it, and itself, whose terminators leave it. */
export function leavingBlocks(block: Block): Block[] {
  const blocks = [block];
  const inner = new Set<Label>();
  forEachNode(block, (node) => {
    blocks.push(...blocksInside(node));
    if (node.kind === "join" || node.kind === "loop") inner.add(node.label);
  });
  return blocks.filter(({ end }) =>
    end.kind === "jump" ? !inner.has(end.label) : blocksInside(end).length === 0,
  );
}

class ExitFinder {
  readonly exits: Exit[] = [];
  /** The loop's label, and those of the joins and loops in its rounds. */
  private readonly labels = new Set<Label>();
  private readonly inside: ReadonlySet<Atom>;

  constructor(
    loop: Loop,
    private readonly out: Builder,
  ) {
    this.labels.add(loop.label);
    this.inside = new Set([...loop.label.params, ...variablesBoundIn(loop.body)]);
  }

  private staysInLoop(node: Node): boolean {
    const isJumpInside = (each: Node): boolean =>
      each.kind === "jump" && this.labels.has(each.label);
    return isJumpInside(node) || blocksInside(node).some((inner) => someNode(inner, isJumpInside));
  }

  /** The block up to the last point from which the loop can go on. */
  rounds({ instructions, end }: Block): Block {
    const isWhole = this.staysInLoop(end);
    const count = isWhole
      ? instructions.length
      : instructions.findLastIndex((each) => this.staysInLoop(each)) + 1;
    const kept = instructions.slice(0, count).map((each) => {
      if (each.kind !== "join") return each;
      this.labels.add(each.label);
      return withJoinBody(each, this.rounds(each.body));
    });
    if (isWhole) {
      if (end.kind === "loop") this.labels.add(end.label);
      return { instructions: kept, end: mapBranches(end, (branch) => this.rounds(branch)) };
    }
    const exit = this.detach({ instructions: instructions.slice(count), end });
    return { instructions: [...kept, ...exit.instructions], end: exit.end };
  }

  private detach(code: Block): Block {
    const isStraight = code.instructions.every((each) => each.kind === "let");
    const isJump = code.instructions.length === 0 && code.end.kind === "jump";
    if (isJump || (isStraight && isFailing(code))) return code;

    const own = variablesBoundIn(code);
    const needed = new Set<Variable>();
    forEachNode(code, (node) => {
      for (const atom of operandsOf(node)) {
        if (atom.kind === "variable" && this.inside.has(atom) && !own.has(atom)) needed.add(atom);
      }
    });
    const copies = new Map<Atom, Variable>(
      [...needed].map((each) => [each, this.out.copyOf(each)]),
    );
    const label = this.out.label([...copies.values()]);
    this.exits.push({ label, code: substitute(code, (atom) => copies.get(atom) ?? atom) });
    return { instructions: [], end: jump(label, [...needed], code.end.place) };
  }
}

/** The loop with a jump for each way out, and the code that those jumps lead to. */
export function detachExits(loop: Loop, out: Builder): { core: Loop; exits: readonly Exit[] } {
  const finder = new ExitFinder(loop, out);
  return { core: { ...loop, body: finder.rounds(loop.body) }, exits: finder.exits };
}

export function attachExits(code: Block, exits: readonly Exit[]): Block {
  return exits.reduce<Block>((body, { label, code: { instructions, end } }) => {
    return {
      instructions: [{ kind: "join", label, body, place: end.place }, ...instructions],
      end,
    };
  }, code);
}
