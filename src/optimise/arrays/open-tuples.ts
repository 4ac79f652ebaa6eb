/**
 * In `(update (fst p), snd p)`, the tuple lives through the update and keeps its array shared. So
 * before anything that may write an array, the other fields of each tuple that has been read are
 * read too. `shareReads` hands them to the later reads, and the tuple dies in time.
 */
import { Builder } from "../../ir/build.js";
import { type Survey, functionsReaching, surveyOf } from "../../ir/analysis/call-graph.js";
import type { Block, DataShape, IrFunction, Program, Variable } from "../../ir/ir.js";
import { mapBranches, withJoinBody } from "../../ir/rewrite.js";
import { type Node, blocksInside, isLetOf, someNode } from "../../ir/walk.js";
import { isOperation } from "../../ir/analysis/array-operations.js";

type Tuples = Map<Variable, DataShape>;

function writesArrays({ primitives }: Survey): boolean {
  return primitives.has("array_unique") || primitives.has("array_own");
}

/** The functions that may write an array, if only through a closure. */
export function findWriters(program: Program): ReadonlySet<string> {
  if (!program.functions.some((fn) => writesArrays(surveyOf(fn)))) return new Set();
  const applies = ({ forms }: Survey): boolean => forms.has("apply") || forms.has("tailApply");
  return functionsReaching(program, (survey) => writesArrays(survey) || applies(survey));
}

/** Most of the new reads are dead. */
export function openTuples(fn: IrFunction, writers: ReadonlySet<string>): Block {
  const out = Builder.extending(fn);
  const storesRefs = surveyOf(fn).primitives.has("array_store_ref");
  const mayWrite = (node: Node): boolean => {
    // `vacateSlots` may write right after such a load.
    if (isOperation(node, "array_load_ref")) return storesRefs;
    if (isLetOf(node, "call")) return writers.has(node.value.callee);
    if (node.kind === "join" || node.kind === "loop") {
      return someNode(node.body, (inner) => blocksInside(inner).length === 0 && mayWrite(inner));
    }
    return isLetOf(node, "apply") || isOperation(node, "array_unique", "array_own");
  };
  const readAllBefore = (node: Node, tuples: Tuples): void => {
    if (tuples.size === 0 || !mayWrite(node)) return;
    for (const [cell, shape] of tuples) {
      shape.fields.forEach((_, index) => out.project(cell, shape, index, node.place));
    }
    tuples.clear();
  };
  const copy = ({ instructions, end }: Block, arriving: Tuples): Block =>
    out.block(() => {
      const tuples = new Map(arriving);
      for (const each of instructions) {
        readAllBefore(each, tuples);
        out.emit(each.kind === "join" ? withJoinBody(each, copy(each.body, tuples)) : each);
        if (!isLetOf(each, "project")) continue;
        const { cell, shape } = each.value;
        if (cell.kind === "variable" && shape.kind === "data" && shape.alone) {
          tuples.set(cell, shape);
        }
      }
      readAllBefore(end, tuples);
      return mapBranches(end, (branch) => copy(branch, tuples));
    });
  return copy(fn.body, new Map());
}
