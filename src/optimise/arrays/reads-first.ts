/**
 * A slot can be emptied only after the last read of its array. So in `a.[i] + "x" + a.[j]`, the
 * work on the first element is put off until the second has been read.
 */
import { isPure } from "../../ir/dead-code.js";
import type { Atom, Block, Instruction, Let } from "../../ir/ir.js";
import { isArrayPrimitive } from "../../ir/primitives.js";
import { type Node, operandsOf, someNode } from "../../ir/walk.js";
import { isOperation } from "../../ir/analysis/array-operations.js";
import { type Load, arrayOf } from "./slot-uses.js";

/** Whether it gives the same later on. What a signal holds, or a count, may change. */
function canWait(instruction: Instruction): instruction is Let {
  if (instruction.kind !== "let" || !isPure(instruction.value)) return false;
  const { value } = instruction;
  if (value.kind === "project" || value.kind === "construct") return value.shape.kind === "data";
  if (value.kind !== "primitive") return false;
  return !isArrayPrimitive(value.name) && !["signal_updated", "later_ticked"].includes(value.name);
}

function usesAny(instruction: Instruction, atoms: ReadonlySet<Atom>): boolean {
  const uses = (node: Node): boolean => operandsOf(node).some((atom) => atoms.has(atom));
  return instruction.kind === "join" ? someNode(instruction.body, uses) : uses(instruction);
}

/** The code after a load, with that work put off. Gives nothing if there is none, or it cannot be. */
export function withReadsFirst({ instructions, end }: Block, load: Load): Block | undefined {
  const readCount =
    1 +
    instructions.findLastIndex(
      (each) => isOperation(each, "array_load_ref") && each.value.args[0] === arrayOf(load),
    );
  const fromElement = new Set<Atom>(load.targets);
  const first: Instruction[] = [];
  const waiting: Let[] = [];
  for (const each of instructions.slice(0, readCount)) {
    if (!usesAny(each, fromElement)) {
      first.push(each);
      continue;
    }
    if (!canWait(each)) return undefined;
    waiting.push(each);
    each.targets.forEach((target) => fromElement.add(target));
  }
  if (waiting.length === 0) return undefined;
  return { instructions: [...first, ...waiting, ...instructions.slice(readCount)], end };
}
