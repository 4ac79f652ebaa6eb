/**
 * Moves an allocation towards its uses, where that takes it off some path: into the blocks that
 * use it, or past a join point that control may leave from. A variable may then be bound in several
 * branches, so the simplifier must rename the result.
 */
import type { Atom, Block, Instruction, IrFunction, Join, Label, Let } from "../ir/ir.js";
import { memo } from "../support/memo.js";
import { mapBranches, mapInnerBlocks, withJoinBody } from "../ir/rewrite.js";
import { type Node, blocksInside, forEachNode, isLetOf, operandsOf, someNode } from "../ir/walk.js";

/** A signal takes its place in the list as it is made, so it stays where it is. */
function isMovable(node: Node): node is Let {
  if (isLetOf(node, "construct")) return node.value.shape.kind === "data";
  return (
    isLetOf(node, "pap") || (isLetOf(node, "primitive") && node.value.name === "string_suffix")
  );
}

/** Whether some path from inside the join point's body goes on elsewhere than after it. */
function canBeLeft(join: Join): boolean {
  const inside = new Set<Label>([join.label]);
  return someNode(join.body, (node) => {
    if (node.kind === "join" || node.kind === "loop") inside.add(node.label);
    if (node.kind === "jump") return !inside.has(node.label);
    return node.kind === "return" || node.kind === "tailCall" || node.kind === "tailApply";
  });
}

/** For each position, that of the last join point before it that can be left. */
function lastExits(instructions: readonly Instruction[]): number[] {
  const exits = [-1];
  instructions.forEach((each, index) =>
    exits.push(each.kind === "join" && canBeLeft(each) ? index : exits[index]),
  );
  return exits;
}

/** The variables that may move, and the blocks that use them. */
class Movables {
  private found?: Set<Atom>;
  private readonly directUses = new Map<Block, Set<Atom>>();
  private readonly uses = new Map<Block, Set<Atom>>();

  constructor(private readonly body: Block) {}

  /** Most functions have nowhere to move anything to, and never ask. */
  private get all(): ReadonlySet<Atom> {
    if (this.found) return this.found;
    const found = new Set<Atom>();
    forEachNode(this.body, (node) => {
      if (isMovable(node)) found.add(node.targets[0]);
    });
    return (this.found = found);
  }

  usedBy(node: Node): Atom[] {
    return operandsOf(node).filter((atom) => this.all.has(atom));
  }

  /** Those that a block uses before it branches. */
  usedAtOnce(block: Block): Set<Atom> {
    return memo(this.directUses, block, () => {
      return new Set([...block.instructions, block.end].flatMap((node) => this.usedBy(node)));
    });
  }

  /** Those that a block takes from outside. */
  usedIn(block: Block): Set<Atom> {
    return memo(this.uses, block, () => {
      const uses = new Set<Atom>();
      for (const node of [...block.instructions, block.end]) {
        this.usedBy(node).forEach((atom) => uses.add(atom));
        for (const inner of blocksInside(node)) {
          this.usedIn(inner).forEach((atom) => uses.add(atom));
        }
      }
      for (const each of block.instructions) if (isMovable(each)) uses.delete(each.targets[0]);
      return uses;
    });
  }
}

/** A block directly inside another. */
interface Inner {
  readonly block: Block;
  /** The position of the join point that it is the body of, or of the terminator. */
  readonly position: number;
}

/** Where each instruction of one block goes. It is worked out from the last to the first. */
class Placement {
  moved = false;
  /** What ends up at each position, and in each inner block. Both are last first. */
  readonly placed: Instruction[][];
  readonly arriving = new Map<Block, Let[]>();
  private readonly nodes: readonly Node[];
  private readonly exits: readonly number[];
  private readonly users = new Map<Atom, Set<Inner>>();
  /** The first position whose own operands include the variable. */
  private readonly firstUse = new Map<Atom, number>();

  constructor(
    { instructions, end }: Block,
    private readonly movables: Movables,
  ) {
    this.nodes = [...instructions, end];
    this.exits = instructions.some(isMovable) ? lastExits(instructions) : [];
    this.placed = instructions.map(() => []);
    this.noteUses(end, instructions.length);
    for (let index = instructions.length - 1; index >= 0; index--) {
      const instruction = instructions[index];
      if (!isMovable(instruction)) this.keep(instruction, index, index);
      else if (this.gainsFromSinking(instruction.targets[0])) this.sink(instruction);
      else this.postpone(instruction, index);
    }
  }

  private usersOf(variable: Atom): Set<Inner> {
    return memo(this.users, variable, () => new Set());
  }

  private noteUses(node: Node, position: number): void {
    for (const atom of this.movables.usedBy(node)) {
      this.firstUse.set(atom, Math.min(position, this.firstUse.get(atom) ?? position));
    }
    for (const block of blocksInside(node)) {
      const inner = { block, position };
      this.movables.usedIn(block).forEach((atom) => this.usersOf(atom).add(inner));
    }
  }

  private keep(instruction: Instruction, position: number, usesAt: number): void {
    this.placed[position].push(instruction);
    this.noteUses(instruction, usesAt);
  }

  /** Whether only the blocks of one node use it, and some path through that node may not. */
  private gainsFromSinking(variable: Atom): boolean {
    const users = [...this.usersOf(variable)];
    if (this.firstUse.has(variable) || users.length === 0) return false;
    const { position } = users[0];
    const node = this.nodes[position];
    if (node.kind === "loop" || users.some((user) => user.position !== position)) return false;
    const usesAtOnce = ({ block }: Inner): boolean => this.movables.usedAtOnce(block).has(variable);
    return users.length < blocksInside(node).length || !users.every(usesAtOnce);
  }

  private sink(allocation: Let): void {
    this.moved = true;
    for (const inner of this.usersOf(allocation.targets[0])) {
      memo(this.arriving, inner.block, () => []).push(allocation);
      this.movables.usedBy(allocation).forEach((atom) => this.usersOf(atom).add(inner));
    }
  }

  private postpone(allocation: Let, index: number): void {
    const [variable] = allocation.targets;
    let neededAt = this.firstUse.get(variable) ?? this.placed.length;
    for (const { position } of this.usersOf(variable)) neededAt = Math.min(neededAt, position);
    const exit = this.exits[neededAt];
    if (exit < index) return this.keep(allocation, index, index);
    this.moved = true;
    this.keep(allocation, exit, exit + 1);
  }
}

/** Whether the block allocates before a join point or a branch. */
function mayMoveIn({ instructions, end }: Block): boolean {
  const first = instructions.findIndex(isMovable);
  if (first < 0) return false;
  const branches = end.kind === "case" || end.kind === "switch";
  return branches || instructions.findLastIndex((each) => each.kind === "join") > first;
}

function sinkIn(block: Block, arriving: readonly Let[], movables: Movables): Block {
  if (arriving.length === 0 && !mayMoveIn(block)) {
    return mapInnerBlocks(block, (inner) => sinkIn(inner, [], movables));
  }
  const whole = { instructions: [...arriving, ...block.instructions], end: block.end };
  const placement = new Placement(whole, movables);
  let isSame = !placement.moved && arriving.length === 0;
  const filled = (inner: Block): Block => {
    const result = sinkIn(inner, placement.arriving.get(inner)?.reverse() ?? [], movables);
    isSame &&= result === inner;
    return result;
  };

  const instructions: Instruction[] = [];
  for (const [first, ...postponed] of placement.placed.filter((each) => each.length > 0)) {
    instructions.push(first.kind === "join" ? withJoinBody(first, filled(first.body)) : first);
    for (const allocation of postponed.reverse()) instructions.push(allocation);
  }
  const end = mapBranches(block.end, filled);
  return isSame ? block : { instructions, end };
}

/** Gives the same body if nothing moves. */
export function sinkAllocations({ body }: IrFunction): Block {
  return sinkIn(body, [], new Movables(body));
}
