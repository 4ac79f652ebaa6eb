/**
 * Checks an index once, and gives one name to an array that is reached twice by the same path. The
 * passes after this can then tell by name that the element which is written is the one that was
 * read.
 */
import { surveyOf } from "../../ir/analysis/call-graph.js";
import { removeDeadCode } from "../../ir/dead-code.js";
import type {
  Atom,
  Block,
  Expr,
  Instruction,
  IrFunction,
  Let,
  Program,
  Shape,
} from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
import type { PrimitiveName } from "../../ir/primitives.js";
import {
  mapBodies,
  mapBranches,
  mapEndAtoms,
  mapExprAtoms,
  withJoinBody,
} from "../../ir/rewrite.js";
import { type LetOf, operandsOfExpr } from "../../ir/walk.js";
import { findWriters, openTuples } from "./open-tuples.js";
import {
  SHAPE_READS,
  asOperation,
  following,
  isOperation,
} from "../../ir/analysis/array-operations.js";

const SHARED: readonly PrimitiveName[] = ["array_offset", "array_load_ref"];
const SCALAR_LOADS = ["array_load_int", "array_load_float", "array_load_bool"] as const;
/** What an index may be computed with. These are compared, but are left where they are. */
const COMPARED: readonly PrimitiveName[] = [
  ...SHAPE_READS,
  "int_add",
  "int_sub",
  "int_mul",
  "int_div",
  "int_mod",
  "array_load_int",
];

function isShared(value: Expr): boolean {
  if (value.kind === "project") return value.shape.kind === "data";
  return asOperation(value, ...SHARED) !== undefined;
}

class ReadSharer {
  /** Two atoms with one number are equal. A computation is found by the text of its form. */
  private readonly numbers = new Map<Atom | Shape | string, number>();
  private readonly inScope = new Map<number, Atom>();
  /** For each result of `array_own`, its operand; and for the offset of a `modarray`, its array. */
  private readonly owned = new Map<Atom, Atom>();
  private readonly overwritten = new Map<Atom, Atom>();
  private readonly replacements = new Map<Atom, Atom>();
  private readonly replaced = following(this.replacements);

  block({ instructions, end }: Block): Block {
    const bound: number[] = [];
    const kept = instructions.flatMap((each): Instruction[] => {
      if (each.kind === "join") return [withJoinBody(each, this.block(each.body))];
      return each.kind === "let" ? this.binding(each, bound) : [each];
    });
    const rest = mapBranches(mapEndAtoms(end, this.replaced), (branch) => this.block(branch));
    for (const number of bound) this.inScope.delete(number);
    return { instructions: kept, end: rest };
  }

  numberOf(thing: Atom | Shape | string): number {
    const key = typeof thing !== "string" && thing.kind === "int" ? String(thing.value) : thing;
    const isImmediate = typeof key !== "string" && key.kind === "immediate";
    return memo(this.numbers, isImmediate ? key.shape : key, () => this.numbers.size);
  }

  /** Nothing, unless the same operands always give an equal value. */
  private formOf(value: Expr): string | undefined {
    if (value.kind === "global") return `global ${value.name}`;
    if (value.kind !== "project" && value.kind !== "construct") {
      return asOperation(value, ...SHARED, ...COMPARED)?.name;
    }
    if (value.shape.kind !== "data") return undefined;
    return `${value.kind === "project" ? value.index : "all"} of ${this.numberOf(value.shape)}`;
  }

  private numberOfForm(form: string, operands: readonly Atom[]): number {
    return this.numberOf(`${form}: ${operands.map((atom) => this.numberOf(atom)).join(" ")}`);
  }

  /** In the rest of this round of a `modarray`, its own index needs no check. */
  private notePosition({ targets, value }: LetOf<"primitive">, bound: number[]): Let[] {
    const [array, index, offset] = value.args;
    const number = this.numberOfForm("array_offset", [this.owned.get(array) ?? array, index]);
    this.inScope.set(number, offset);
    bound.push(number);
    this.overwritten.set(offset, array);
    this.replacements.set(targets[0], offset);
    return [];
  }

  /**
   * Whether it reads, under the array's old name, the element that a `modarray` is about to write.
   */
  private isPointwise({ value: { args } }: LetOf<"primitive">): boolean {
    const array = this.overwritten.get(args[1]);
    const original = array && this.owned.get(array);
    return original !== undefined && this.numberOf(original) === this.numberOf(args[0]);
  }

  private binding(original: Let, bound: number[]): Let[] {
    const node = { ...original, value: mapExprAtoms(original.value, this.replaced) };
    if (isOperation(node, "array_own")) this.owned.set(node.targets[0], node.value.args[0]);
    if (isOperation(node, "array_position")) return this.notePosition(node, bound);
    if (isOperation(node, ...SCALAR_LOADS) && this.isPointwise(node)) {
      const [, offset] = node.value.args;
      return [{ ...node, value: { ...node.value, args: [this.overwritten.get(offset)!, offset] } }];
    }
    const form = this.formOf(node.value);
    if (form === undefined) return [node];
    const number = this.numberOfForm(form, operandsOfExpr(node.value));
    const [target] = node.targets;
    this.numbers.set(target, number);
    if (!isShared(node.value)) return [node];

    const earlier = this.inScope.get(number);
    if (earlier) {
      this.replacements.set(target, earlier);
      return [];
    }
    this.inScope.set(number, target);
    bound.push(number);
    return [node];
  }
}

/** Two atoms of the function that get one number are equal. */
export function numberValues(fn: IrFunction): (atom: Atom) => number {
  const sharer = new ReadSharer();
  sharer.block(fn.body);
  return (atom) => sharer.numberOf(atom);
}

export function shareReads(program: Program): Program {
  const writers = findWriters(program);
  return mapBodies(program, (fn) => {
    const { forms, primitives } = surveyOf(fn);
    const mayHoldArrays = writers.has(fn.name) && forms.has("project");
    const indexes = primitives.has("array_offset") || primitives.has("array_position");
    if (!mayHoldArrays && !indexes) return fn.body;
    return removeDeadCode(new ReadSharer().block(openTuples(fn, writers)));
  });
}
