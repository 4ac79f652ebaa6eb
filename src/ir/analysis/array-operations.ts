/** Recognising the array primitives, for the passes that move and rewrite them. */
import { surveyOf } from "./call-graph.js";
import type { Atom, Block, Expr, IrFunction, Program } from "../ir.js";
import type { PrimitiveName } from "../primitives.js";
import { type AtomMap, mapBodies } from "../rewrite.js";
import { type LetOf, type Node, isLetOf } from "../walk.js";

export type Operation = Expr & { kind: "primitive" };

export const STORES: readonly PrimitiveName[] = [
  "array_store_int",
  "array_store_float",
  "array_store_bool",
  "array_store_ref",
];

/** These consume an array and give that very cell. */
export const IN_PLACE: readonly PrimitiveName[] = [
  ...STORES,
  "array_fill_int",
  "array_fill_float",
  "array_fill_bool",
  "array_fill_ref",
  "array_copy",
  "array_own",
];

export const SHAPE_READS: readonly PrimitiveName[] = ["array_rank", "array_extent", "array_length"];

/** These need only the shape of their first operand, so an earlier version of it serves as well. */
export const SHAPE_USES: readonly PrimitiveName[] = [...SHAPE_READS, "array_shape", "array_offset"];

export function isOperation(node: Node, ...names: PrimitiveName[]): node is LetOf<"primitive"> {
  return isLetOf(node, "primitive") && names.includes(node.value.name);
}

/** The expression, if it is one of these primitives. */
export function asOperation(
  expr: Expr | undefined,
  ...names: PrimitiveName[]
): Operation | undefined {
  return expr?.kind === "primitive" && names.includes(expr.name) ? expr : undefined;
}

export function isFailing({ end }: Block): boolean {
  return end.kind === "fail";
}

/** Follows a chain of replacements to its end. */
export function following(replacements: ReadonlyMap<Atom, Atom>): AtomMap {
  return (atom) => {
    let last = atom;
    while (replacements.has(last)) last = replacements.get(last)!;
    return last;
  };
}

/** Rewrites the functions that use one of the primitives. Gives the same program if none does. */
export function rewriteUsersOf(
  program: Program,
  names: readonly PrimitiveName[],
  rewrite: (fn: IrFunction) => Block,
): Program {
  const isUser = (fn: IrFunction): boolean => {
    const { primitives } = surveyOf(fn);
    return names.some((name) => primitives.has(name));
  };
  if (!program.functions.some(isUser)) return program;
  return mapBodies(program, (fn) => (isUser(fn) ? rewrite(fn) : fn.body));
}
