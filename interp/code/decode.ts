/**
 * Turns a function into linked ops. A variable takes the next slot that is free in its scope, so
 * branches share slots and a call keeps only those in scope. Nested blocks wait in a list, so any
 * depth of nesting decodes.
 */
import type { Atom, Block, Instruction, Label, Terminator, Variable } from "../../src/ir/ir.js";
import { MachineFault } from "../errors.js";
import type { Image } from "./image.js";
import { decodeInstruction } from "./instructions.js";
import { createOp } from "./op.js";
import type { Code, Handler, Op, Operand, Target } from "./op.js";
import { decodeTerminator } from "./terminators.js";

/** A label's parameters are in consecutive slots. */
export interface JumpTarget extends Target {
  readonly firstSlot: number;
}

interface PendingBlock {
  readonly block: Block;
  readonly top: number;
  readonly target: Target;
}

export class Decoder {
  readonly image: Image;
  /** How many slots are in scope. */
  top = 0;

  private readonly code: Code;
  private readonly labels = new Map<Label, JumpTarget>();
  private readonly pending: PendingBlock[] = [];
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

  decodeBody(): void {
    const { source } = this.code;
    for (const param of source.params) this.bind(param);
    this.branch(source.body, this.code);
    for (const block of this.pending) this.decodeBlock(block);
    const frame = this.largestTop + 1 + this.mostOperands;
    this.image.largestFrame = Math.max(this.image.largestFrame, frame);
  }

  private decodeBlock({ block, top, target }: PendingBlock): void {
    this.top = top;
    // The next op goes after `previous`; at the start and after a join, in `entered`.
    let entered = target;
    let previous: Op | undefined;
    const append = (run: Handler, slots: number, node: Instruction | Terminator): void => {
      const op = createOp(run, slots, node, this.code.source.name);
      if (previous === undefined) entered.entry = op;
      else previous.next = op;
      previous = op;
    };

    for (const instruction of block.instructions) {
      const slots = this.top;
      if (instruction.kind === "join") {
        const after = this.declare(instruction.label);
        const body = this.branch(instruction.body);
        append(() => body.entry, slots, instruction);
        entered = after;
        previous = undefined;
      } else {
        append(decodeInstruction(this, instruction), slots, instruction);
      }
    }
    const slots = this.top;
    append(decodeTerminator(this, block.end), slots, block.end);
  }
}

export function decodeFunction(image: Image, code: Code): void {
  new Decoder(image, code).decodeBody();
}
