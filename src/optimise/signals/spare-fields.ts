/**
 * Finds the fields of a fused cell that hold state and that its code reads only if certain sources
 * tick, as `switch_s` reads the old head only when it switches. See "Spare fields" in
 * `docs/machine.md` for what a step does with them.
 */
import { fusedShapesOf } from "../../ir/analysis/call-graph.js";
import {
  type Atom,
  type Block,
  type Expr,
  type FusedShape,
  type IrFunction,
  type Label,
  MAX_SPARE_SOURCES,
  type Program,
  type Shape,
  type SpareField,
} from "../../ir/ir.js";
import { withShapes } from "../../ir/rewrite.js";
import {
  armFor,
  blocksInside,
  forEachNode,
  functionsByName,
  isLetOf,
  operandsOf,
} from "../../ir/walk.js";
import { memo } from "../../support/memo.js";
import { hoistWatchedSignals } from "./hoist-watched.js";

/** Walks the code that runs when exactly the sources with a bit in `ticks` have ticked. */
class Reads {
  private readonly used = new Set<Atom>();
  private readonly fields = new Map<Atom, number>();
  private readonly numbers = new Map<Atom, number>();
  private readonly reached = new Set<Label>();
  private readonly later: Atom;

  constructor(
    advance: IrFunction,
    private readonly sources: number,
    private readonly ticks: number,
  ) {
    [this.later] = advance.params;
    this.walk(advance.body);
  }

  includes(field: number): boolean {
    if (this.used.has(this.later)) return true;
    return [...this.fields].some(([variable, index]) => index === field && this.used.has(variable));
  }

  private numberOf(value: Expr): number | undefined {
    if (value.kind !== "primitive") return undefined;
    if (value.name === "int_add") {
      const [left, right] = value.args.map((arg) => this.numbers.get(arg));
      return left === undefined || right === undefined ? undefined : left + right;
    }
    const isAsked = value.name === "signal_updated" || value.name === "later_ticked";
    const source = isAsked ? this.fields.get(value.args[0]) : undefined;
    return source !== undefined && source < this.sources ? (this.ticks >> source) & 1 : undefined;
  }

  private walk({ instructions, end }: Block): void {
    for (const each of instructions) {
      if (each.kind === "join") {
        this.walk(each.body);
        if (!this.reached.has(each.label)) return;
      } else if (isLetOf(each, "project") && each.value.cell === this.later) {
        this.fields.set(each.targets[0], each.value.index);
      } else {
        operandsOf(each).forEach((atom) => this.used.add(atom));
        const number = each.kind === "let" ? this.numberOf(each.value) : undefined;
        if (each.kind === "let" && number !== undefined) this.numbers.set(each.targets[0], number);
      }
    }
    operandsOf(end).forEach((atom) => this.used.add(atom));
    if (end.kind === "jump") this.reached.add(end.label);
    const subject = end.kind === "switch" ? this.numbers.get(end.subject) : undefined;
    if (end.kind === "switch" && subject !== undefined) this.walk(armFor(end, BigInt(subject)));
    else blocksInside(end).forEach((block) => this.walk(block));
  }
}

function isStateSignal(shape: Shape): boolean {
  return shape.kind === "signal" && shape.holdsState === true;
}

/** The fields that are somewhere given the head of a state signal, and so have a type like it. */
function stateFieldsIn(program: Program): Map<Shape, Set<number>> {
  const fields = new Map<Shape, Set<number>>();
  for (const { body } of program.functions) {
    const heads = new Set<Atom>();
    const tails: (Expr & { kind: "construct" })[] = [];
    forEachNode(body, (node) => {
      if (isLetOf(node, "project") && isStateSignal(node.value.shape)) heads.add(node.targets[0]);
      if (!isLetOf(node, "construct")) return;
      if (isStateSignal(node.value.shape)) heads.add(node.value.args[0]);
      if (node.value.shape.kind === "fused") tails.push(node.value);
    });
    for (const { shape, args } of tails) {
      args.forEach((arg, index) => {
        if (arg.kind === "variable" && heads.has(arg)) {
          memo(fields, shape, () => new Set()).add(index);
        }
      });
    }
  }
  return fields;
}

function sparesOf(shape: FusedShape, advance: IrFunction, stateFields: Set<number>): SpareField[] {
  if (shape.sources > MAX_SPARE_SOURCES) return [];
  const cases = Array.from({ length: 2 ** shape.sources - 1 }, (_, index) => index + 1);
  const reads = cases.map((ticks) => new Reads(advance, shape.sources, ticks));
  return [...stateFields]
    .map((field) => ({ field, readIn: cases.filter((_, index) => reads[index].includes(field)) }))
    .filter(({ readIn }) => readIn.length < cases.length)
    .sort((left, right) => left.field - right.field);
}

/** Gives the same program if it has none. */
export function markSpareFields(program: Program): Program {
  const stateFields = stateFieldsIn(program);
  const functions = functionsByName(program.functions);
  const shapes = new Map<Shape, Shape>();
  for (const shape of fusedShapesOf(program)) {
    const candidates = stateFields.get(shape);
    const spares = candidates ? sparesOf(shape, functions.get(shape.advance)!, candidates) : [];
    if (spares.length > 0) shapes.set(shape, { ...shape, spares });
  }
  return shapes.size === 0 ? program : withShapes(hoistWatchedSignals(program), shapes);
}
