/**
 * Algorithm C of Ullrich and de Moura (thesis, §4.2.3). An owned variable is consumed by its last
 * use or dropped right after it, and any other consuming use is paid for with an `inc`. A field is
 * owned if its cell is, and borrowed if its cell is.
 */
import type { Place } from "../support/diagnostics/diagnostic.js";
import { eventLoopReach } from "../ir/analysis/event-loop.js";
import type {
  Atom,
  Block,
  Instruction,
  IrFunction,
  Label,
  Let,
  Program,
  Variable,
} from "../ir/ir.js";
import { Lifetimes } from "../ir/analysis/lifetimes.js";
import { type Signatures, signaturesOf, splitOperands } from "../ir/operands.js";
import { mapBodies, mapBranches, withJoinBody } from "../ir/rewrite.js";
import type { Node } from "../ir/walk.js";

function isCounted(atom: Atom): atom is Variable {
  return atom.kind === "variable" && atom.repr === "ref";
}

class CountInserter {
  private readonly lifetimes: Lifetimes;
  private readonly borrowed = new Set<Atom>();

  constructor(
    fn: IrFunction,
    private readonly signatures: Signatures,
    private readonly runsEventLoop: boolean,
  ) {
    this.lifetimes = new Lifetimes(fn);
    this.noteBorrowed(fn);
  }

  private noteBorrowed({ params, borrowed }: IrFunction | Label): void {
    params.filter((_, index) => borrowed?.[index]).forEach((param) => this.borrowed.add(param));
  }

  block(block: Block): Block {
    const { end } = block;
    const out: Instruction[] = [];
    this.drop(out, this.lifetimes.endingOnEntry(block), (block.instructions[0] ?? end).place);
    for (const instruction of block.instructions) this.instruction(out, instruction);
    if (end.kind === "loop") this.noteBorrowed(end.label);
    this.payFor(out, end);
    return { instructions: out, end: mapBranches(end, (branch) => this.block(branch)) };
  }

  private instruction(out: Instruction[], instruction: Instruction): void {
    const { place } = instruction;
    const handedOver = this.payFor(out, instruction);
    if (instruction.kind === "join") {
      this.noteBorrowed(instruction.label);
      out.push(withJoinBody(instruction, this.block(instruction.body)));
    } else {
      out.push(instruction);
    }
    if (instruction.kind === "let") this.noteResult(out, instruction);
    const ending = this.lifetimes.endingAt(instruction);
    this.drop(
      out,
      ending.filter((variable) => !handedOver.has(variable)),
      place,
    );
  }

  private noteResult(out: Instruction[], { targets: [target], value, place }: Let): void {
    if (value.kind === "global") this.borrowed.add(target);
    if (value.kind !== "project" || !isCounted(target)) return;
    const outlivesCall = !isCounted(value.cell) || this.borrowed.has(value.cell);
    // The event loop replaces the head of a signal, however long the signal lives.
    if (outlivesCall && !this.runsEventLoop) this.borrowed.add(target);
    else out.push({ kind: "inc", variable: target, place });
  }

  /** Emits the `inc`s that the node needs, and gives the variables whose own reference it takes. */
  private payFor(out: Instruction[], node: Node): Set<Variable> {
    const { consumed, read } = splitOperands(node, this.signatures);
    const ending = new Set(this.lifetimes.endingAt(node));
    const handedOver = new Set<Variable>();
    for (const variable of consumed.filter(isCounted)) {
      const isSpare =
        ending.has(variable) && !this.borrowed.has(variable) && !read.includes(variable);
      if (isSpare && !handedOver.has(variable)) handedOver.add(variable);
      else out.push({ kind: "inc", variable, place: node.place });
    }
    return handedOver;
  }

  private drop(out: Instruction[], variables: readonly Variable[], place: Place): void {
    for (const variable of variables) {
      if (isCounted(variable) && !this.borrowed.has(variable)) {
        out.push({ kind: "dec", variable, place });
      }
    }
  }
}

export function insertCounts(program: Program): Program {
  const signatures = signaturesOf(program.functions);
  const loop = eventLoopReach(program);
  return mapBodies(program, (fn) =>
    new CountInserter(fn, signatures, loop.functions.has(fn.name)).block(fn.body),
  );
}
