/**
 * Answers questions about a shape, a bound or an index from the way that it was built: a list of
 * known items, the shape of an array, or the one in front of the other. An error message gets a
 * list of its own, so the list itself is then dead and is never allocated.
 */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { Builder, intLiteral } from "../../ir/build.js";
import { removeDeadCode } from "../../ir/dead-code.js";
import type { Atom, Block, Expr, IrFunction, Let, Program, Terminator } from "../../ir/ir.js";
import type { Variable } from "../../ir/ir.js";
import { splitOperands } from "../../ir/operands.js";
import { mapBranches, mapEndAtoms, mapExprAtoms, withJoinBody } from "../../ir/rewrite.js";
import type { Node } from "../../ir/walk.js";
import { type Definitions, definitionOf, knownData } from "../known-values.js";
import {
  type Operation,
  asOperation,
  following,
  isOperation,
  rewriteUsersOf,
} from "../../ir/analysis/array-operations.js";

/** The extents of an array from an axis on. */
interface Extents {
  readonly array: Atom;
  readonly axis: bigint;
}

export interface KnownVector {
  readonly items: readonly Atom[];
  /** What follows the items, if anything does. */
  readonly rest?: Extents;
}

function extentsIn(atom: Atom, definitions: Definitions): Extents | undefined {
  const [array, axis] = asOperation(definitionOf(atom, definitions), "array_shape")?.args ?? [];
  return axis?.kind === "int" ? { array, axis: axis.value } : undefined;
}

export function knownVector(atom: Atom, definitions: Definitions): KnownVector | undefined {
  const items: Atom[] = [];
  let list = atom;
  for (let data = knownData(list, definitions); data; data = knownData(list, definitions)) {
    if (data.args.length === 0) return { items };
    items.push(data.args[0]);
    list = data.args[1];
  }
  const rest = extentsIn(list, definitions);
  return rest && { items, rest };
}

class VectorFolder {
  private readonly out: Builder;
  private readonly definitions = new Map<Variable, Expr>();
  private readonly replacements = new Map<Atom, Atom>();
  private readonly replaced = following(this.replacements);
  /** When each variable was bound, and when it was last handed to something that may change it. */
  private readonly boundAt = new Map<Atom, number>();
  private consumedAt = new Map<Atom, number>();
  /** The arrays whose shapes have been taken. */
  private readonly measured = new Set<Atom>();
  private time = 0;

  constructor(fn: IrFunction) {
    this.out = Builder.extending(fn);
  }

  block({ instructions, end }: Block): Block {
    return this.out.block(() => {
      for (const each of instructions) {
        if (each.kind === "let") this.binding(each);
        else this.out.emit(each.kind === "join" ? withJoinBody(each, this.block(each.body)) : each);
      }
      return this.terminator(mapEndAtoms(end, this.replaced));
    });
  }

  private note(node: Node): void {
    this.time++;
    for (const atom of splitOperands(node, () => []).consumed) {
      if (this.measured.has(atom)) this.consumedAt.set(atom, this.time);
    }
  }

  private bind(like: Variable, value: Expr, place: Place): Variable {
    const target = this.out.bindCopyOf(like, value, place);
    this.definitions.set(target, value);
    this.boundAt.set(target, this.time);
    return target;
  }

  /**
   * Whether the shape can be read from the array again here. If the array has been handed on, that
   * would keep it shared. A read of its rank or of a given axis is no such use: it is hoisted
   * later.
   */
  private isAtHand(list: Atom): boolean {
    const data = knownData(list, this.definitions);
    if (data) return data.args.length === 0 || this.isAtHand(data.args[1]);
    const array = extentsIn(list, this.definitions)?.array;
    return array !== undefined && (this.consumedAt.get(array) ?? 0) <= this.boundAt.get(list)!;
  }

  private binding(original: Let): void {
    const node = { ...original, value: mapExprAtoms(original.value, this.replaced) };
    const [target] = node.targets;
    const known = this.fold(target, node.value, node.place);
    if (known) {
      this.replacements.set(target, known);
      return;
    }
    this.note(node);
    this.out.emit(node);
    if (isOperation(node, "array_shape")) this.measured.add(node.value.args[0]);
    if (node.targets.length === 1) this.definitions.set(target, node.value);
    this.boundAt.set(target, this.time);
  }

  private fold(target: Variable, value: Expr, place: Place): Atom | undefined {
    const operation = (name: Operation["name"], ...args: Atom[]): Atom =>
      this.bind(target, { kind: "primitive", name, args }, place);
    if (value.kind === "project") {
      const extents = extentsIn(value.cell, this.definitions);
      if (!extents) return undefined;
      const { array, axis } = extents;
      if (value.index === 0) return operation("array_extent", array, intLiteral(axis));
      if (!this.isAtHand(value.cell)) return undefined;
      return operation("array_shape", array, intLiteral(axis + 1n));
    }

    const read = asOperation(value, "vector_length", "vector_item", "vector_text");
    const vector = read && knownVector(read.args[0], this.definitions);
    if (!read || !vector) return undefined;
    const [list, axis] = read.args;
    const { items, rest } = vector;
    if (read.name === "vector_text") {
      return this.isAtHand(list) ? operation(read.name, this.rebuild(list, place)) : undefined;
    }
    if (!rest) {
      if (read.name === "vector_length") return intLiteral(items.length);
      return axis.kind === "int" ? (items[Number(axis.value)] ?? intLiteral(0)) : undefined;
    }
    const shift = BigInt(items.length) - rest.axis;
    if (read.name === "vector_length") {
      const rank = operation("array_rank", rest.array);
      return shift === 0n ? rank : operation("int_add", rank, intLiteral(shift));
    }
    if (axis.kind === "int") {
      const item = items.at(Number(axis.value));
      return item ?? operation("array_extent", rest.array, intLiteral(axis.value - shift));
    }
    const isWholeShape = items.length === 0 && shift === 0n && this.isAtHand(list);
    return isWholeShape ? operation("array_extent", rest.array, axis) : undefined;
  }

  private rebuild(list: Atom, place: Place): Atom {
    if (list.kind !== "variable") return list;
    const value = this.definitions.get(list)!;
    if (value.kind !== "construct") return this.bind(list, value, place);
    const args = [value.args[0], this.rebuild(value.args[1], place)];
    return this.bind(list, { ...value, args }, place);
  }

  private terminator(end: Terminator): Terminator {
    this.note(end);
    const extents = end.kind === "case" && extentsIn(end.subject, this.definitions);
    const before = this.consumedAt;
    const after = new Map(before);
    const copy = (branch: Block): Block => {
      this.consumedAt = new Map(before);
      const copied = this.block(branch);
      this.consumedAt.forEach((time, array) =>
        after.set(array, Math.max(time, after.get(array) ?? 0)),
      );
      this.consumedAt = after;
      return copied;
    };
    if (!extents) return mapBranches(end, copy);
    const { out } = this;
    const { place } = end;
    const arm = (isEmpty: boolean) => (): Terminator => {
      const found = end.arms.find(({ shape }) => (shape.fields.length === 0) === isEmpty);
      return out.splice(copy(found?.body ?? end.fallback!));
    };
    const rank = out.primitive("array_rank", [extents.array], place, "rank");
    const hasAxis = out.primitive("int_lt", [intLiteral(extents.axis), rank], place, "test");
    return out.branch(hasAxis, place, arm(false), arm(true));
  }
}

export function foldVectors(program: Program): Program {
  const reads = ["vector_length", "vector_item", "vector_text", "array_shape"] as const;
  return rewriteUsersOf(program, reads, (fn) =>
    removeDeadCode(new VectorFolder(fn).block(fn.body)),
  );
}
