/**
 * A function that indexes arrays and repeats by calling itself becomes a `loop`, so that shapes and
 * checks can be taken out of it as they are out of any other.
 */
import { Builder, jump } from "../../ir/build.js";
import { surveyOf } from "../../ir/call-graph.js";
import type { Atom, Block, IrFunction, Program, Variable } from "../../ir/ir.js";
import { mapBlocks, substitute } from "../../ir/rewrite.js";
import { someNode } from "../../ir/walk.js";
import { rewriteUsersOf } from "./operations.js";

function recursOnlyInTailCalls(fn: IrFunction): boolean {
  const { callees, tailCallees } = surveyOf(fn);
  const count = (names: readonly string[]): number =>
    names.filter((name) => name === fn.name).length;
  return count(tailCallees) > 0 && count(tailCallees) === count(callees);
}

function asLoop(fn: IrFunction): Block {
  if (!recursOnlyInTailCalls(fn)) return fn.body;
  const out = Builder.extending(fn);
  const changes = fn.params.map((param, index) =>
    someNode(
      fn.body,
      (node) => node.kind === "tailCall" && node.callee === fn.name && node.args[index] !== param,
    ),
  );
  const changing = <Item>(items: readonly Item[]): Item[] =>
    items.filter((_, index) => changes[index]);
  const args = changing(fn.params);
  const copies = new Map<Atom, Variable>(args.map((param) => [param, out.copyOf(param)]));
  const label = out.label([...copies.values()]);
  const renamed = substitute(fn.body, (atom) => copies.get(atom) ?? atom);
  const body = mapBlocks(renamed, ({ instructions, end }) => {
    const recurs = end.kind === "tailCall" && end.callee === fn.name;
    return { instructions, end: recurs ? jump(label, changing(end.args), end.place) : end };
  });
  return { instructions: [], end: { kind: "loop", label, args, body, place: fn.place } };
}

export function loopOverArrays(program: Program): Program {
  return rewriteUsersOf(program, ["array_offset"], asLoop);
}
