/**
 * Moves an allocation towards its uses, where that takes it off some path: into the blocks that
 * use it, or past a join point that control may leave from. A variable may then be bound in several
 * branches, so the simplifier must rename the result.
 */
import type { Atom, Block, Instruction, IrFunction, Join, Label, Let } from "../ir/ir.js";
import { memo } from "../ir/memo.js";
import { mapBranches, withJoinBody } from "../ir/rewrite.js";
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

/** For each position in the instructions, that of the last join point before it that can be left. */
function lastExits(instructions: readonly Instruction[]): number[] {
  const exits = [-1];
  instructions.forEach((each, index) =>
    exits.push(each.kind === "join" && canBeLeft(each) ? index : exits[index]),
  );
  return exits;
}

/** A block inside the current one, with what it uses from outside and what is moved into it. */
interface Target {
  /** The position of the join point that it is the body of, or of the terminator. */
  readonly position: number;
  /** What it uses before it branches again. */
  readonly needsAtOnce: ReadonlySet<Atom>;
  /** Last first. */
  readonly arriving: Let[];
}

class Sinker {
  moved = false;
  readonly movable = new Set<Atom>();
  private readonly uses = new Map<Block, Set<Atom>>();

  constructor(body: Block) {
    forEachNode(body, (node) => {
      if (isMovable(node)) this.movable.add(node.targets[0]);
    });
  }

  private movableOperands(node: Node): Atom[] {
    return operandsOf(node).filter((atom) => this.movable.has(atom));
  }

  /** The movable variables that a block takes from outside. */
  private usesIn(block: Block): Set<Atom> {
    return memo(this.uses, block, () => {
      const uses = new Set<Atom>();
      for (const node of [...block.instructions, block.end]) {
        this.movableOperands(node).forEach((atom) => uses.add(atom));
        for (const inner of blocksInside(node))
          this.usesIn(inner).forEach((atom) => uses.add(atom));
      }
      for (const each of block.instructions) if (isMovable(each)) uses.delete(each.targets[0]);
      return uses;
    });
  }

  block(block: Block, arriving: readonly Let[]): Block {
    const instructions = [...arriving, ...block.instructions];
    const nodes = [...instructions, block.end];
    const targets = new Map<Block, Target>();
    /** For each variable, the inner blocks that use it, and the first position that does itself. */
    const takers = new Map<Atom, Target[]>();
    const firstUse = new Map<Atom, number>();
    const exits = instructions.some(isMovable) ? lastExits(instructions) : [];
    /** What ends up at each position, last first. */
    const placed = nodes.map((): Instruction[] => []);

    const useAt = (atom: Atom, position: number): void => {
      firstUse.set(atom, Math.min(position, firstUse.get(atom) ?? position));
    };
    const useIn = (atom: Atom, target: Target): void => {
      const others = memo(takers, atom, () => []);
      if (!others.includes(target)) others.push(target);
    };
    const place = (moving: Let, index: number): void => {
      const [variable] = moving.targets;
      const users = takers.get(variable) ?? [];
      const operands = this.movableOperands(moving);
      if (!firstUse.has(variable) && gainsFromSinking(variable, users, nodes)) {
        for (const target of users) {
          target.arriving.push(moving);
          operands.forEach((atom) => useIn(atom, target));
        }
        this.moved = true;
        return;
      }
      const neededAt = users.reduce(
        (first, { position }) => Math.min(first, position),
        firstUse.get(variable) ?? instructions.length,
      );
      const position = Math.max(index, exits[neededAt]);
      // What moves past a join point is first needed by whatever comes after that.
      operands.forEach((atom) => useAt(atom, position > index ? position + 1 : index));
      this.moved ||= position > index;
      placed[position].push(moving);
    };

    for (let index = nodes.length - 1; index >= 0; index--) {
      const node = nodes[index];
      if (isMovable(node)) {
        place(node, index);
        continue;
      }
      if (index < instructions.length) placed[index].push(instructions[index]);
      this.movableOperands(node).forEach((atom) => useAt(atom, index));
      for (const inner of blocksInside(node)) {
        const needsAtOnce = new Set(
          [...inner.instructions, inner.end].flatMap((each) => this.movableOperands(each)),
        );
        const target: Target = { position: index, needsAtOnce, arriving: [] };
        targets.set(inner, target);
        this.usesIn(inner).forEach((atom) => useIn(atom, target));
      }
    }

    const filled = (inner: Block): Block =>
      this.block(inner, targets.get(inner)!.arriving.reverse());
    const result: Instruction[] = [];
    for (const [first, ...moved] of placed) {
      if (first)
        result.push(
          first.kind === "join" ? withJoinBody(first, filled(first.body)) : first,
          ...moved.reverse(),
        );
    }
    return { instructions: result, end: mapBranches(block.end, filled) };
  }
}

/** Whether the blocks that use it all belong to one node, and some path through that may skip it. */
function gainsFromSinking(
  variable: Atom,
  users: readonly Target[],
  nodes: readonly Node[],
): boolean {
  const position = users.at(0)?.position ?? -1;
  if (
    position < 0 ||
    nodes[position].kind === "loop" ||
    users.some((user) => user.position !== position)
  )
    return false;
  return (
    users.length < blocksInside(nodes[position]).length ||
    users.some(({ needsAtOnce }) => !needsAtOnce.has(variable))
  );
}

/** Gives the same body if nothing moves. */
export function sinkAllocations({ body }: IrFunction): Block {
  const sinker = new Sinker(body);
  if (sinker.movable.size === 0) return body;
  const result = sinker.block(body, []);
  return sinker.moved ? result : body;
}
