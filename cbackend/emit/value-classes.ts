/**
 * The constructors that a reference is likely to be. The IR has no types, so whatever flows
 * together is put in one class. A value from a closure or a primitive may be missed.
 */
import type { Atom, DataShape, IrFunction, Let, Program, Terminator } from "../../src/ir/ir.js";
import { memo } from "../../src/support/memo.js";
import { forEachNode, functionsByName } from "../../src/ir/walk.js";

/** A node of a union-find forest. Only a root's `shapes` count. */
export interface ValueClass {
  parent?: ValueClass;
  readonly shapes: DataShape[];
}

function newClass(): ValueClass {
  return { shapes: [] };
}

function rootOf(member: ValueClass): ValueClass {
  let root = member;
  while (root.parent) {
    // Halves the path.
    root.parent = root.parent.parent ?? root.parent;
    root = root.parent;
  }
  return root;
}

function unite(left: ValueClass, right: ValueClass): void {
  let [small, large] = [rootOf(left), rootOf(right)];
  if (small === large) return;
  if (small.shapes.length > large.shapes.length) [small, large] = [large, small];
  small.parent = large;
  for (const shape of small.shapes) large.shapes.push(shape);
}

export class ValueClasses {
  private readonly functions: ReadonlyMap<string, IrFunction>;
  private readonly variables = new Map<Atom, ValueClass>();
  private readonly shapes = new Map<DataShape, ValueClass>();
  private readonly fields = new Map<DataShape, ValueClass[]>();
  private readonly results = new Map<string, ValueClass[]>();

  constructor(program: Program) {
    this.functions = functionsByName(program.functions);
    for (const fn of program.functions) {
      forEachNode(fn.body, (node) => {
        if (node.kind === "let") this.noteLet(node);
        else if (node.kind === "tailCall" || node.kind === "return") this.noteExit(fn, node);
        else if (node.kind === "jump" || node.kind === "loop") {
          this.pass(node.args, node.label.params);
        } else if (node.kind === "case") {
          for (const shape of node.family) this.flow(node.subject, this.ofShape(shape));
        }
      });
    }
  }

  of(atom: Atom): ValueClass {
    if (atom.kind === "constant") return rootOf(this.ofShape(atom.shape));
    return rootOf(memo(this.variables, atom, newClass));
  }

  ofField(shape: DataShape, index: number): ValueClass {
    return rootOf(memo(this.fields, shape, () => shape.fields.map(newClass))[index]);
  }

  private ofShape(shape: DataShape): ValueClass {
    return memo(this.shapes, shape, () => ({ shapes: shape.fields.length > 0 ? [shape] : [] }));
  }

  private resultsOf(name: string): ValueClass[] {
    return memo(this.results, name, () => this.functions.get(name)!.results.map(newClass));
  }

  /** Other literals are shared between types, and would join their classes. */
  private flow(atom: Atom, into: ValueClass): void {
    const isTyped = atom.kind === "constant" || (atom.kind === "variable" && atom.repr === "ref");
    if (isTyped) unite(this.of(atom), into);
  }

  private pass(args: readonly Atom[], params: readonly Atom[]): void {
    args.forEach((arg, index) => this.flow(arg, this.of(params[index])));
  }

  private noteExit(fn: IrFunction, end: Terminator & { kind: "tailCall" | "return" }): void {
    const results = this.resultsOf(fn.name);
    if (end.kind === "return") {
      end.values.forEach((value, index) => this.flow(value, results[index]));
    } else {
      this.pass(end.args, this.functions.get(end.callee)!.params);
      this.resultsOf(end.callee).forEach((result, index) => unite(result, results[index]));
    }
  }

  private noteLet({ targets, value }: Let): void {
    const [target] = targets;
    if (value.kind === "call" || value.kind === "pap") {
      this.pass(value.args, this.functions.get(value.callee)!.params);
    }
    if (value.kind === "call") {
      this.resultsOf(value.callee).forEach((result, index) => this.flow(targets[index], result));
    } else if (value.kind === "holeClose") {
      this.flow(value.value, this.of(target));
    } else if ("shape" in value && value.shape.kind === "data") {
      const { shape } = value;
      const isBuilt = value.kind === "construct" || value.kind === "reuse";
      this.flow(isBuilt ? target : value.cell, this.ofShape(shape));
      if (isBuilt) value.args.forEach((arg, index) => this.flow(arg, this.ofField(shape, index)));
      if (value.kind === "project") this.flow(target, this.ofField(shape, value.index));
    }
  }
}
