/**
 * Borrow inference for `-O2`. Borrowing saves counting, but the caller then holds the value until
 * the call returns. So a parameter is owned only where that could cost memory or a reuse: the
 * function can allocate, and some call gives it the last reference to a value. It is also owned
 * where a `dec` would break a tail call that may recur. Other such tail calls become plain calls.
 */
import { Builder } from "../ir/build.js";
import { allocatingFunctions, functionsReaching, surveyOf } from "../ir/analysis/call-graph.js";
import type { Atom, Block, IrFunction, Program, Variable } from "../ir/ir.js";
import { Lifetimes } from "../ir/analysis/lifetimes.js";
import { mapBlocks, mapBodies } from "../ir/rewrite.js";
import { TailCalls } from "../ir/analysis/tail-calls.js";
import { type DirectCall, definitionsIn, forEachNode, isLetOf } from "../ir/walk.js";
import { type OwnedReason, Ownership } from "./ownership.js";

function constrain(
  fn: IrFunction,
  ownership: Ownership,
  allocating: ReadonlySet<string>,
  tailCalls: TailCalls,
): void {
  // What a sealed function gives back must be unique, so no caller may hold on to its arguments.
  if (fn.lineage.isSealed && (allocating.has(fn.name) || fn.results[0] === "ref")) {
    fn.params.forEach((param) => ownership.require(param));
  }
  const definitions = definitionsIn(fn.body);
  const isHeld = (atom: Atom, live: ReadonlySet<Variable>): boolean => {
    if (atom.kind !== "variable" || live.has(atom)) return true;
    const definition = definitions.get(atom);
    return definition?.kind === "project" && isHeld(definition.cell, live);
  };
  const handOver = (
    { callee, args }: DirectCall,
    live: ReadonlySet<Variable>,
    reason: OwnedReason,
  ): void => {
    ownership.paramsOf(callee).forEach((param, index) => {
      if (!isHeld(args[index], live)) ownership.implies(args[index], param, reason);
    });
  };

  new Lifetimes(fn, (node, liveAfter) => {
    if (isLetOf(node, "call") && allocating.has(node.value.callee)) {
      handOver(node.value, liveAfter, { kind: "lastReference", node });
    }
  });
  forEachNode(fn.body, (node) => {
    if (node.kind === "jump" || node.kind === "loop") {
      node.label.params.forEach((param, index) => ownership.implies(node.args[index], param));
    }
    if (node.kind !== "tailCall") return;
    if (allocating.has(node.callee)) handOver(node, new Set(), { kind: "lastReference", node });
    else if (tailCalls.mayRecur(fn.name, node.callee)) {
      handOver(node, new Set(), { kind: "tailCall", node });
    }
  });
}

/** A tail call that lends an owned value has to come back to drop it. */
function returnToDrop(fn: IrFunction, ownership: Ownership): Block {
  if (!surveyOf(fn).forms.has("tailCall")) return fn.body;
  const out = Builder.extending(fn);
  return mapBlocks(fn.body, (block) => {
    const { end } = block;
    if (end.kind !== "tailCall") return block;
    const params = ownership.paramsOf(end.callee);
    if (
      !end.args.some((arg, index) => ownership.isOwned(arg) && !ownership.isOwned(params[index]))
    ) {
      return block;
    }
    return out.block(() => {
      const { callee, args, place } = end;
      out.splice(block);
      return {
        kind: "return",
        values: [out.bind("result", fn.results[0], { kind: "call", callee, args }, place)],
        place,
      };
    });
  });
}

export function borrowFrugally(program: Program): Program {
  const ownership = new Ownership(program);
  const rebuilding = functionsReaching(program, ({ forms }) => forms.has("reuse"));
  const allocating = new Set([...allocatingFunctions(program), ...rebuilding]);
  const tailCalls = new TailCalls(program);
  for (const fn of program.functions) constrain(fn, ownership, allocating, tailCalls);
  return mapBodies(ownership.solve(), (fn) => returnToDrop(fn, ownership));
}
