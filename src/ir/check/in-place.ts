/**
 * Checks the promise of `@in_place` on counted IR: a sealed function, and all that it calls, holds
 * nothing that allocates, and empties a cell only at its last use. A path that fails is exempt.
 */
import { Lifetimes } from "../analysis/lifetimes.js";
import type { Block, IrFunction, Program, Variable } from "../ir.js";
import { PRIMITIVES, type PrimitiveName } from "../primitives.js";
import {
  blocksInside,
  directCallIn,
  forEachNode,
  functionsByName,
  isLetOf,
  type Node,
  operandsOf,
  someNode,
  variablesBoundBy,
} from "../walk.js";
import { IrError } from "./error.js";

/** Of those that give a reference, the ones that make nothing new of a unique array. */
const KEEPS_ITS_ARRAY = /^array_(unique|known_unique|own|peek|load_ref|store_\w+)$/;

function allocates(name: PrimitiveName): boolean {
  const { result } = PRIMITIVES[name];
  return (result === "ref" || result === "any") && !KEEPS_ITS_ARRAY.test(name);
}

function problemOf(
  node: Node,
  lifetimes: Lifetimes,
  reused: ReadonlySet<Variable>,
): string | undefined {
  const value = node.kind === "let" ? node.value : undefined;
  if (value?.kind === "construct" || value?.kind === "pap") return "it takes a new cell";
  if (value?.kind === "primitive" && allocates(value.name)) return "it makes a new value";
  const [token] = variablesBoundBy(node);
  if (!reused.has(token)) return undefined;
  const [cell] = operandsOf(node);
  const isLastUse = lifetimes.endingAt(node).some((variable) => variable === cell);
  return isLastUse ? undefined : "the cell is used again";
}

function alwaysFails(block: Block): boolean {
  return !someNode(block, ({ kind }) => ["return", "tailCall", "tailApply", "jump"].includes(kind));
}

function checkFunction(fn: IrFunction, reach: (callee: string) => void): void {
  const lifetimes = new Lifetimes(fn);
  const reused = new Set<Variable>();
  forEachNode(fn.body, (node) => isLetOf(node, "reuse") && reused.add(node.value.token));
  const visit = (block: Block): void => {
    if (alwaysFails(block)) return;
    for (const node of [...block.instructions, block.end]) {
      const problem = problemOf(node, lifetimes, reused);
      if (problem) throw new IrError(fn, node, `${problem}, which breaks @in_place`);
      const call = directCallIn(node);
      if (call) reach(call.callee);
      blocksInside(node).forEach(visit);
    }
  };
  visit(fn.body);
}

export function checkInPlace({ functions }: Program): void {
  const byName = functionsByName(functions);
  const reached = new Set(functions.filter(({ lineage }) => lineage.isSealed));
  for (const fn of reached) checkFunction(fn, (callee) => reached.add(byName.get(callee)!));
}
