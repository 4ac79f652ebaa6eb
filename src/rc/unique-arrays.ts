/** Reuse that is decided at compile time: an array whose count must be 1 is not asked for it. */
import { intLiteral } from "../ir/build.js";
import { surveyOf } from "../ir/analysis/call-graph.js";
import type { Atom, Block, Expr, Instruction, IrFunction } from "../ir/ir.js";
import type { PrimitiveName } from "../ir/primitives.js";
import { flatMapInstructions, mapBlocks, substitute } from "../ir/rewrite.js";
import { armFor, someNode } from "../ir/walk.js";
import { IN_PLACE, asOperation, isOperation } from "../ir/analysis/array-operations.js";

/** The result of `array_reuse` counts, since its twin is dropped before anything asks. */
const FRESH: readonly PrimitiveName[] = [
  "array_alloc_int",
  "array_alloc_float",
  "array_alloc_bool",
  "array_alloc_ref",
  "array_alloc_like",
  "array_unique",
  "array_reuse",
];

export function givesUniqueArray(value: Expr): boolean {
  return asOperation(value, ...FRESH) !== undefined;
}

/** The array that the expression consumes and gives back, with the count that it had. */
export function arrayPassedThrough(value: Expr): Atom | undefined {
  return asOperation(value, ...IN_PLACE, "array_set_rank", "array_set_extent")?.args[0];
}

function isUnreached(node: Instruction): boolean {
  if (node.kind !== "join") return false;
  return !someNode(node.body, (each) => each.kind === "jump" && each.label === node.label);
}

/** Every branch balances its own counts, so the ones that cannot be taken can simply go. */
function takeKnownBranch({ instructions, end }: Block): Block {
  const cut = instructions.findIndex(isUnreached);
  const join = instructions[cut];
  if (cut >= 0 && join.kind === "join") return followedBy(instructions.slice(0, cut), join.body);
  if (end.kind !== "switch" || end.subject.kind !== "int") return { instructions, end };
  return followedBy(instructions, armFor(end, end.subject.value));
}

function followedBy(first: readonly Instruction[], { instructions, end }: Block): Block {
  return { instructions: [...first, ...instructions], end };
}

export function skipArrayTests(fn: IrFunction, isUnique: (array: Atom) => boolean): Block {
  const { primitives } = surveyOf(fn);
  if (!primitives.has("array_unique") && !primitives.has("array_is_unique")) return fn.body;
  const decided = new Set<Atom>();
  const body = flatMapInstructions(fn.body, (each): Instruction[] => {
    const isKnown =
      isOperation(each, "array_unique", "array_is_unique") && isUnique(each.value.args[0]);
    if (!isKnown) return [each];
    if (each.value.name === "array_unique") {
      return [{ ...each, value: { ...each.value, name: "array_known_unique" } }];
    }
    decided.add(each.targets[0]);
    return [];
  });
  if (decided.size === 0) return body;
  const known = substitute(body, (atom) => (decided.has(atom) ? intLiteral(true) : atom));
  return mapBlocks(known, takeKnownBranch);
}
