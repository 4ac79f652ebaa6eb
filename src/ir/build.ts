/** Writing IR in the order it runs. */
import type { Place } from "../support/diagnostics/diagnostic.js";
import type {
  Atom,
  Block,
  Expr,
  Instruction,
  IrFunction,
  Label,
  Literal,
  Repr,
  Shape,
  Terminator,
  ValueRepr,
  Variable,
  VariableNotes,
} from "./ir.js";
import { notesOnField } from "./notes.js";
import { PRIMITIVES, type PrimitiveName } from "./primitives.js";
import { forEachNode, variablesBoundBy } from "./walk.js";

export function intLiteral(value: number | bigint | boolean): Literal {
  return { kind: "int", value: BigInt(value) };
}

export const UNIT = intLiteral(0);
export const UNSET: Literal = { kind: "unset" };

/** `text` must be ASCII. */
export function asciiLiteral(text: string): Literal {
  return { kind: "string", bytes: text };
}

export function reprOf(atom: Atom): Repr {
  if (atom.kind === "variable") return atom.repr;
  return atom.kind === "int" || atom.kind === "float" ? atom.kind : "ref";
}

export function valueReprOf(atom: Atom): ValueRepr {
  const repr = reprOf(atom);
  if (repr === "token" || repr === "hole") throw new Error(`a ${repr} is not a value`);
  return repr;
}

export function sameAtom(left: Atom, right: Atom): boolean {
  if (left === right) return true;
  if (left.kind === "int" && right.kind === "int") return left.value === right.value;
  if (left.kind === "immediate" && right.kind === "immediate") return left.shape === right.shape;
  return false;
}

export type FunctionHeader = Pick<
  IrFunction,
  "name" | "params" | "results" | "place" | "origin" | "lineage"
>;

/** A function that owns all its parameters, as every function does until borrowing is inferred. */
export function ownedFunction(header: FunctionHeader, body: Block): IrFunction {
  const { name, params, results, place, origin, lineage } = header;
  const borrowed = params.map(() => false);
  return { name, params, borrowed, results, body, place, origin, lineage };
}

/** Makes one function's variables and labels, and collects the instructions of the open block. */
export class Builder {
  private nextVariable = 0;
  private nextLabel = 0;
  private instructions: Instruction[] = [];
  /** Its names are looked up when a new one is first needed, which is often never. */
  private extended?: IrFunction;

  /** A builder whose names do not clash with those of `fn`. */
  static extending(fn: IrFunction): Builder {
    const builder = new Builder();
    builder.extended = fn;
    return builder;
  }

  private skipNamesOf(fn: IrFunction): void {
    this.extended = undefined;
    const reserve = (variable: Variable): void => {
      this.nextVariable = Math.max(this.nextVariable, variable.id + 1);
    };
    fn.params.forEach(reserve);
    forEachNode(fn.body, (node) => {
      variablesBoundBy(node).forEach(reserve);
      if ("label" in node) this.nextLabel = Math.max(this.nextLabel, node.label.id + 1);
    });
  }

  variable(name: string, repr: Repr, { names, enumeration, family }: VariableNotes = {}): Variable {
    if (this.extended) this.skipNamesOf(this.extended);
    return { kind: "variable", id: this.nextVariable++, name, repr, names, enumeration, family };
  }

  /** A new variable with the name, representation and notes of another. */
  copyOf(variable: Variable): Variable {
    return this.variable(variable.name, variable.repr, variable);
  }

  label(params: readonly Variable[] = []): Label {
    if (this.extended) this.skipNamesOf(this.extended);
    return { id: this.nextLabel++, params };
  }

  emit(instruction: Instruction): void {
    this.instructions.push(instruction);
  }

  bind(name: string, repr: Repr, value: Expr, place: Place): Variable {
    return this.emitLet(this.variable(name, repr), value, place);
  }

  bindCopyOf(like: Variable, value: Expr, place: Place): Variable {
    return this.emitLet(this.copyOf(like), value, place);
  }

  private emitLet(target: Variable, value: Expr, place: Place): Variable {
    this.emit({ kind: "let", targets: [target], value, place });
    return target;
  }

  /** For a primitive whose result has a fixed representation. */
  primitive(name: PrimitiveName, args: readonly Atom[], place: Place, hint = "t"): Variable {
    const { result } = PRIMITIVES[name];
    if (result === "any") throw new Error(`the result of ${name} needs a representation`);
    return this.bind(hint, result, { kind: "primitive", name, args }, place);
  }

  construct(shape: Shape, args: readonly Atom[], place: Place, hint = "t"): Atom {
    if (args.length === 0) return { kind: "immediate", shape };
    const family = shape.kind === "data" ? shape.family : undefined;
    const target = this.variable(hint, "ref", { family });
    return this.emitLet(target, { kind: "construct", shape, args }, place);
  }

  project(cell: Atom, shape: Shape, index: number, place: Place, hint = "field"): Variable {
    const target = this.variable(hint, shape.fields[index], notesOnField(shape, index));
    return this.emitLet(target, { kind: "project", cell, shape, index }, place);
  }

  /** Collects what `build` emits into a block that ends as `build` says. */
  block(build: () => Terminator): Block {
    const outer = this.instructions;
    const instructions: Instruction[] = [];
    this.instructions = instructions;
    const end = build();
    this.instructions = outer;
    return { instructions, end };
  }

  /** Emits a block's instructions here, and gives its terminator. */
  splice(block: Block): Terminator {
    for (const instruction of block.instructions) this.emit(instruction);
    return block.end;
  }

  join(label: Label, place: Place, build: () => Terminator): void {
    this.emit({ kind: "join", label, body: this.block(build), place });
  }

  branch(
    condition: Atom,
    place: Place,
    whenTrue: () => Terminator,
    whenFalse: () => Terminator,
  ): Terminator {
    const fallback = this.block(whenTrue);
    const arms = [{ value: 0n, body: this.block(whenFalse) }];
    return { kind: "switch", subject: condition, arms, fallback, place };
  }

  /** Leaves by `exit` if the condition holds, and otherwise goes on. */
  exitIf(condition: Atom, place: Place, exit: () => Terminator): void {
    this.guard(place, (proceed) => this.branch(condition, place, exit, proceed));
  }

  exitUnless(condition: Atom, place: Place, exit: () => Terminator): void {
    this.guard(place, (proceed) => this.branch(condition, place, proceed, exit));
  }

  /** Emits a test that either leaves or ends in `proceed`, without nesting what follows. */
  guard(place: Place, build: (proceed: () => Terminator) => Terminator): void {
    const label = this.label();
    this.join(label, place, () => build(() => jump(label, [], place)));
  }
}

export function jump(label: Label, args: readonly Atom[], place: Place): Terminator {
  return { kind: "jump", label, args, place };
}

export function returning(value: Atom, place: Place): Terminator {
  return { kind: "return", values: [value], place };
}

export function failure(message: string, place: Place): Terminator {
  return { kind: "fail", parts: [asciiLiteral(message)], place };
}
