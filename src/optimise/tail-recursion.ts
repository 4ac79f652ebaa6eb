/** A function that repeats by calling itself, as a `loop`. */
import { Builder, jump } from "../ir/build.js";
import { surveyOf } from "../ir/call-graph.js";
import type { Atom, Block, IrFunction, Variable } from "../ir/ir.js";
import { mapBlocks, substitute } from "../ir/rewrite.js";
import { someNode } from "../ir/walk.js";

function recursOnlyInTailCalls(fn: IrFunction): boolean {
  const { callees, tailCallees } = surveyOf(fn);
  const count = (names: readonly string[]): number =>
    names.filter((name) => name === fn.name).length;
  return count(tailCallees) > 0 && count(tailCallees) === count(callees);
}

/** Gives the same body unless all its calls of itself are tail calls. */
export function tailRecursionAsLoop(fn: IrFunction): Block {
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
