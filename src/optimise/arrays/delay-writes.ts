/**
 * Puts off a write until its result is needed. What reads the old array in the meantime then comes
 * first, and the write finds the array unique. So
 * `array_set (array_set a [i] a.[j]) [j] a.[i]` copies nothing. A write that has been checked can
 * neither fail nor act, and writes keep their order.
 */
import type { Atom, Block, Instruction, Let, Program, Terminator } from "../../ir/ir.js";
import { mapBranches, withJoinBody } from "../../ir/rewrite.js";
import type { LetOf, Node } from "../../ir/walk.js";
import { blocksInside, forEachNode, isLetOf, operandsOf, someNode } from "../../ir/walk.js";
import {
  SHAPE_USES,
  STORES,
  isFailing,
  isOperation,
  rewriteUsersOf,
} from "../../ir/analysis/array-operations.js";

type Write = LetOf<"primitive">;

/** Keeps the pass linear in a long run of writes. */
const MAX_WAITING = 64;

function producerOf(atom: Atom, waiting: readonly Write[]): Write | undefined {
  return waiting.find((write) => write.targets[0] === atom);
}

/** The array that the waiting writes make this one from. */
function originOf(atom: Atom, waiting: readonly Write[]): Atom {
  const write = producerOf(atom, waiting);
  return write ? originOf(write.value.args[0], waiting) : atom;
}

function isWrite(node: Node, waiting: readonly Write[]): node is Write {
  if (isOperation(node, "array_unique")) return true;
  return isOperation(node, ...STORES) && producerOf(node.value.args[0], waiting) !== undefined;
}

/** A call may run long or write, so it is passed only if it still wants an old array. */
function mayPass(node: Node, waiting: readonly Write[]): boolean {
  const operands = operandsOf(node);
  if (operands.some((atom) => producerOf(atom, waiting))) return false;
  if (!isLetOf(node, "call") && !isLetOf(node, "apply")) return !isOperation(node, "array_own");
  return waiting.some((write) => operands.includes(write.value.args[0]));
}

/** Whether the join's body writes nothing, and either fails or goes on after the join. */
function mayPassJoin(join: Instruction & { kind: "join" }, waiting: readonly Write[]): boolean {
  const labels = new Set([join.label]);
  forEachNode(join.body, (node) => {
    if (node.kind === "join" || node.kind === "loop") labels.add(node.label);
  });
  const leaves = (node: Node): boolean =>
    node.kind === "jump"
      ? !labels.has(node.label)
      : ["return", "tailCall", "tailApply"].includes(node.kind);
  return !someNode(
    join.body,
    (node) => leaves(node) || isWrite(node, waiting) || !mayPass(node, waiting),
  );
}

function withOldShape(node: Let, waiting: readonly Write[]): Let {
  if (!isOperation(node, ...SHAPE_USES)) return node;
  const [array, ...others] = node.value.args;
  return { ...node, value: { ...node.value, args: [originOf(array, waiting), ...others] } };
}

/** The one branch that does not fail, if the others need no write. */
function onlyWayOn(end: Terminator, waiting: readonly Write[]): Block | undefined {
  if ((end.kind !== "switch" && end.kind !== "case") || !mayPass(end, waiting)) return undefined;
  const isDeadEnd = (branch: Block): boolean =>
    isFailing(branch) &&
    !someNode(branch, (node) => !mayPass(node, waiting) || node.kind === "jump");
  const ways = blocksInside(end).filter((branch) => !isDeadEnd(branch));
  return ways.length === 1 ? ways[0] : undefined;
}

function delayIn(block: Block, arriving: readonly Write[]): Block {
  const instructions: Instruction[] = [];
  const waiting = [...arriving];
  const flush = (): void => void instructions.push(...waiting.splice(0));
  for (const original of block.instructions) {
    if (original.kind === "join") {
      if (waiting.length > 0 && !mayPassJoin(original, waiting)) flush();
      instructions.push(withJoinBody(original, delayIn(original.body, [])));
    } else if (original.kind === "let" && isWrite(original, waiting)) {
      if (waiting.push(original) > MAX_WAITING) flush();
    } else {
      const node = original.kind === "let" ? withOldShape(original, waiting) : original;
      if (!mayPass(node, waiting)) flush();
      instructions.push(node);
    }
  }
  const way = waiting.length > 0 ? onlyWayOn(block.end, waiting) : undefined;
  if (!way) flush();
  const end = mapBranches(block.end, (branch) => delayIn(branch, branch === way ? waiting : []));
  return { instructions, end };
}

export function delayWrites(program: Program): Program {
  return rewriteUsersOf(program, ["array_unique"], (fn) => delayIn(fn.body, []));
}
