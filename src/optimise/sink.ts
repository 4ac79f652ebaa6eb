/**
 * Moves an allocation into the branches that use it, if some branch does not. A variable may then
 * be bound in several branches, so the simplifier must rename the result.
 */
import type { Atom, Block, Instruction, IrFunction, Let } from "../ir/ir.js";
import { memo } from "../ir/memo.js";
import { mapBranches } from "../ir/rewrite.js";
import { type Node, blocksInside, forEachNode, isLetOf, operandsOf } from "../ir/walk.js";

/** A signal takes its place in the list as it is made, so it stays where it is. */
function isMovable(node: Node): node is Let {
  if (isLetOf(node, "construct")) return node.value.shape.kind === "data";
  return (
    isLetOf(node, "pap") || (isLetOf(node, "primitive") && node.value.name === "string_suffix")
  );
}

/** How many branches one allocation may be copied to. */
const MAX_COPIES = 4;

class Sinker {
  moved = false;
  private readonly movable = new Set<Atom>();
  private readonly uses = new Map<Block, Set<Atom>>();

  constructor(body: Block) {
    forEachNode(body, (node) => {
      if (isMovable(node)) this.movable.add(node.targets[0]);
    });
  }

  private addUses(uses: Set<Atom>, node: Node): void {
    for (const atom of operandsOf(node)) if (this.movable.has(atom)) uses.add(atom);
    for (const inner of blocksInside(node)) this.usesIn(inner).forEach((atom) => uses.add(atom));
  }

  /** The movable variables that a block takes from outside. */
  private usesIn(block: Block): Set<Atom> {
    return memo(this.uses, block, () => {
      const uses = new Set<Atom>();
      for (const node of [...block.instructions, block.end]) this.addUses(uses, node);
      for (const instruction of block.instructions)
        if (isMovable(instruction)) uses.delete(instruction.targets[0]);
      return uses;
    });
  }

  block(block: Block, arriving: readonly Let[]): Block {
    const { end } = block;
    const branches = end.kind === "case" || end.kind === "switch" ? blocksInside(end) : [];
    const needs = branches.map((branch) => new Set(this.usesIn(branch)));
    const sunk = new Map<Block, Let[]>(branches.map((branch) => [branch, []]));
    const usedHere = new Set(operandsOf(end));
    const staying: Instruction[] = [];

    for (const instruction of [...arriving, ...block.instructions].reverse()) {
      if (isMovable(instruction) && !usedHere.has(instruction.targets[0])) {
        const takers = branches.flatMap((_, index) =>
          needs[index].has(instruction.targets[0]) ? index : [],
        );
        if (takers.length < branches.length && takers.length <= MAX_COPIES) {
          for (const index of takers) {
            sunk.get(branches[index])!.push(instruction);
            this.addUses(needs[index], instruction);
          }
          this.moved = true;
          continue;
        }
      }
      this.addUses(usedHere, instruction);
      staying.push(
        instruction.kind === "join"
          ? { ...instruction, body: this.block(instruction.body, []) }
          : instruction,
      );
    }
    return {
      instructions: staying.reverse(),
      end: mapBranches(end, (branch) => this.block(branch, sunk.get(branch)?.reverse() ?? [])),
    };
  }
}

/** Gives the same body if nothing moves. */
export function sinkAllocations({ body }: IrFunction): Block {
  const sinker = new Sinker(body);
  const result = sinker.block(body, []);
  return sinker.moved ? result : body;
}
