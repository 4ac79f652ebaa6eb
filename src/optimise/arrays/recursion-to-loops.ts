/**
 * A function that indexes arrays and repeats by calling itself becomes a `loop`, so that shapes and
 * checks can be taken out of it as they are out of any other.
 */
import type { Program } from "../../ir/ir.js";
import { tailRecursionAsLoop } from "../tail-recursion.js";
import { rewriteUsersOf } from "../../ir/analysis/array-operations.js";

export function loopOverArrays(program: Program): Program {
  return rewriteUsersOf(program, ["array_offset"], (fn) =>
    fn.lineage.isSealed ? fn.body : tailRecursionAsLoop(fn),
  );
}
