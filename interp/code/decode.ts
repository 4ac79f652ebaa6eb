/**
 * What is in scope while a function is decoded. A variable takes the next slot that is free in its
 * scope, so branches share slots and a call keeps only those in scope.
 */
import type { Atom, Block, Label, Variable } from "../../src/ir/ir.js";
import { MachineFault } from "../errors.js";
import type { Code, Image, Operand, Target } from "../model.js";

/** A label's parameters are in consecutive slots. */
export interface JumpTarget extends Target {
  readonly firstSlot: number;
}

export interface PendingBlock {
  readonly block: Block;
  readonly top: number;
  readonly target: Target;
}

export class Decoder {
  readonly image: Image;
  readonly pending: PendingBlock[] = [];
  /** How many slots are in scope. */
  top = 0;

  private readonly code: Code;
  private readonly labels = new Map<Label, JumpTarget>();
  private largestTop = 0;
  private mostOperands = 0;

  constructor(image: Image, code: Code) {
    this.image = image;
    this.code = code;
  }

  bind(variable: Variable): void {
    this.code.slots.set(variable, this.top++);
    this.largestTop = Math.max(this.largestTop, this.top);
  }

  operand(atom: Atom): Operand {
    if (atom.kind !== "variable") return this.image.operandOf(atom);
    const slot = this.code.slots.get(atom);
    if (slot === undefined) throw this.malformed(`${atom.name} is not bound`);
    return slot;
  }

  operands(atoms: readonly Atom[]): Operand[] {
    this.mostOperands = Math.max(this.mostOperands, atoms.length);
    return atoms.map((atom) => this.operand(atom));
  }

  callee(name: string, args: readonly Atom[]): Code {
    const code = this.image.codeOf(name);
    if (code.arity !== args.length) throw this.malformed(`${name} takes ${code.arity} arguments`);
    return code;
  }

  declare(label: Label): JumpTarget {
    const target = { entry: undefined, firstSlot: this.top };
    for (const param of label.params) this.bind(param);
    this.labels.set(label, target);
    return target;
  }

  targetOf(label: Label): JumpTarget {
    const target = this.labels.get(label);
    if (target === undefined) throw this.malformed(`label ${label.id} is not in scope`);
    return target;
  }

  /** Has the block decoded in the present scope, and its first op put in the target. */
  branch(block: Block, target: Target = { entry: undefined }): Target {
    this.pending.push({ block, top: this.top, target });
    return target;
  }

  malformed(detail: string): Error {
    return new MachineFault("malformed code", `in ${this.code.source.name}, ${detail}`);
  }

  get frameSize(): number {
    return this.largestTop + 1 + this.mostOperands;
  }
}
