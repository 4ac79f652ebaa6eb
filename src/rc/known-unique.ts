/**
 * Marks the releases of cells whose count must be 1, so that they test nothing. A cell is fresh if
 * it was just built, or returned by a function whose results are always fresh, or given to a
 * signal's update function. It stays unique unless it is counted or lent to a call.
 */
import { fusedShapesOf } from "../ir/analysis/call-graph.js";
import type { Atom, IrFunction, Let, Program, Release } from "../ir/ir.js";
import { memo } from "../support/memo.js";
import { type Signatures, signaturesOf, splitOperands } from "../ir/operands.js";
import { mapBodies, mapInstructions } from "../ir/rewrite.js";
import { type Node, directCallIn, forEachNode, operandsOfExpr } from "../ir/walk.js";
import { arrayPassedThrough, givesUniqueArray, skipArrayTests } from "./unique-arrays.js";

/** A variable, or a function's name for its result. */
type Value = Atom | string;

/** Everything is taken to be unique until it is shown that it may be shared. */
class Sharing {
  private readonly shared = new Set<Value>();
  private readonly flows = new Map<Value, Value[]>();

  constructor(program: Program) {
    const signatures = signaturesOf(program.functions);
    const updaters = new Set(fusedShapesOf(program).map((shape) => shape.update));
    for (const fn of program.functions) {
      if (!updaters.has(fn.name)) fn.params.forEach((param) => this.shared.add(param));
      this.survey(fn, signatures);
    }
    for (const value of this.shared) {
      this.flows.get(value)?.forEach((next) => this.shared.add(next));
    }
  }

  isUnique(atom: Atom): boolean {
    return !this.shared.has(atom);
  }

  private flow(from: Value, to: Value): void {
    const isImmortal =
      typeof from !== "string" && from.kind !== "variable" && from.kind !== "immediate";
    if (isImmortal) this.shared.add(to);
    else memo(this.flows, from, () => []).push(to);
  }

  private survey(fn: IrFunction, signatures: Signatures): void {
    if (fn.results.length > 1) this.shared.add(fn.name);
    forEachNode(fn.body, (node) => {
      if (directCallIn(node) || node.kind === "jump" || node.kind === "loop") {
        splitOperands(node, signatures).read.forEach((lent) => this.shared.add(lent));
      }
      if (node.kind === "let") this.define(node);
      else if (node.kind === "inc") this.shared.add(node.variable);
      else if (node.kind === "return") this.flow(node.values[0], fn.name);
      else if (node.kind === "tailCall") this.flow(node.callee, fn.name);
      else if (node.kind === "tailApply") this.shared.add(fn.name);
      else if (node.kind === "jump" || node.kind === "loop") {
        node.args.forEach((arg, index) => this.flow(arg, node.label.params[index]));
      }
    });
  }

  private define({ targets, value }: Let): void {
    if (givesUniqueArray(value)) return;
    const array = arrayPassedThrough(value);
    if (array) {
      this.flow(array, targets[0]);
    } else if (value.kind === "call") {
      targets.forEach((target) => this.flow(value.callee, target));
    } else if (value.kind === "holeLink" || value.kind === "holeClose") {
      operandsOfExpr(value).forEach((operand) => this.flow(operand, targets[0]));
    } else if (value.kind !== "construct" && value.kind !== "reuse" && value.kind !== "holeOpen") {
      this.shared.add(targets[0]);
    }
  }
}

export function markUniqueCells(program: Program): Program {
  const sharing = new Sharing(program);
  const isKnown = (node: Node): node is Release =>
    node.kind === "release" && sharing.isUnique(node.cell);
  return mapBodies(program, (fn) => {
    const body = skipArrayTests(fn, (array) => sharing.isUnique(array));
    return mapInstructions(body, (each) => (isKnown(each) ? { ...each, unique: true } : each));
  });
}
