/** A function that repeats by calling itself, as a `loop`. */
import { Builder, jump } from "../ir/build.js";
import { selfCallsIn } from "../ir/analysis/call-graph.js";
import type { Atom, Block, IrFunction, Variable } from "../ir/ir.js";
import { mapBlocks, substitute } from "../ir/rewrite.js";
import { forEachNode } from "../ir/walk.js";

function recursOnlyInTailCalls(fn: IrFunction): boolean {
  const { all, tail } = selfCallsIn(fn);
  return tail > 0 && tail === all;
}

/** Keeps those of a call's arguments whose parameters some round changes. */
export type Changing = <Item>(args: readonly Item[]) => Item[];

/** A round is a tail call of the function itself, or has one of `otherRounds` as its arguments. */
export function changingBetweenRounds(
  fn: IrFunction,
  otherRounds: readonly (readonly Atom[])[] = [],
): Changing {
  const rounds = [...otherRounds];
  forEachNode(fn.body, (node) => {
    if (node.kind === "tailCall" && node.callee === fn.name) rounds.push(node.args);
  });
  const changes = fn.params.map((param, index) => rounds.some((args) => args[index] !== param));
  return (args) => args.filter((_, index) => changes[index]);
}

/** Gives the same body unless all its calls of itself are tail calls. */
export function tailRecursionAsLoop(fn: IrFunction): Block {
  if (!recursOnlyInTailCalls(fn)) return fn.body;
  const out = Builder.extending(fn);
  const changing = changingBetweenRounds(fn);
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
