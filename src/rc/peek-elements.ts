/**
 * An element that is only looked at needs no count of its own, since its array holds it. So the
 * `inc` in a load is put off for as long as nothing is consumed or called. If the element's `dec`
 * comes first, as it does in `rows.[i].[j]`, both go.
 */
import type { Place } from "../support/diagnostics/diagnostic.js";
import { reprOf } from "../ir/build.js";
import type { Block, Instruction, Program, Variable } from "../ir/ir.js";
import { splitOperands } from "../ir/operands.js";
import { PRIMITIVES } from "../ir/primitives.js";
import { mapBranches, withJoinBody } from "../ir/rewrite.js";
import { isLetOf } from "../ir/walk.js";
import { isOperation, rewriteUsersOf } from "../ir/analysis/array-operations.js";

/** Whether it can neither free an element nor overwrite one, and asks for no count. */
function onlyReads(instruction: Instruction): boolean {
  if (
    instruction.kind === "inc" ||
    isLetOf(instruction, "project") ||
    isLetOf(instruction, "global")
  ) {
    return true;
  }
  if (!isLetOf(instruction, "primitive") || instruction.value.name === "array_is_unique") {
    return false;
  }
  const { consumed } = splitOperands(instruction, () => []);
  const isPure = PRIMITIVES[instruction.value.name].behaviour === "pure";
  return isPure && consumed.every((atom) => reprOf(atom) !== "ref");
}

function peekIn({ instructions, end }: Block, arriving: ReadonlySet<Variable>): Block {
  const out: Instruction[] = [];
  const owed = new Set(arriving);
  const pay = (place: Place): void => {
    for (const variable of owed) out.push({ kind: "inc", variable, place });
    owed.clear();
  };
  for (const each of instructions) {
    if (each.kind === "dec" && owed.delete(each.variable)) continue;
    if (!onlyReads(each)) pay(each.place);
    if (isOperation(each, "array_load_ref")) {
      out.push({ ...each, value: { ...each.value, name: "array_peek" } });
      owed.add(each.targets[0]);
    } else {
      out.push(each.kind === "join" ? withJoinBody(each, peekIn(each.body, owed)) : each);
    }
  }
  if (end.kind !== "case" && end.kind !== "switch") pay(end.place);
  return { instructions: out, end: mapBranches(end, (branch) => peekIn(branch, owed)) };
}

export function peekAtElements(program: Program): Program {
  return rewriteUsersOf(program, ["array_load_ref"], (fn) => peekIn(fn.body, new Set()));
}
