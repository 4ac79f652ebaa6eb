/**
 * Proves that counts balance: on every path each owned reference, token and hole is consumed
 * exactly once, and nothing is used unless a reference keeps it alive. It shares only the table of
 * consumed operands with the passes that it checks.
 */
import type {
  Atom,
  Block,
  Instruction,
  IrFunction,
  Label,
  Let,
  Program,
  Release,
  Terminator,
  Variable,
} from "../ir.js";
import { type Signatures, signaturesOf, splitOperands } from "../operands.js";
import { printVariable } from "../print.js";
import { type Node, blocksInside } from "../walk.js";
import { IrError } from "./error.js";

/** How many references the path owns through each variable. It holds no zeros. */
type Owned = Map<Variable, number>;

function isLinear(atom: Atom): atom is Variable {
  return atom.kind === "variable" && atom.repr !== "int" && atom.repr !== "float";
}

function add(owned: Owned, variable: Variable, change: number): void {
  const count = (owned.get(variable) ?? 0) + change;
  if (count === 0) owned.delete(variable);
  else owned.set(variable, count);
}

class CountChecker {
  /** The variables whose values outlive the call. */
  private readonly lasting = new Set<Atom>();
  /** For a field, where it was read from. It lives as long as that cell does. */
  private readonly fields = new Map<Variable, { cell: Variable; index: number }>();
  /** What every jump to a label must own, besides its arguments: what the first one did. */
  private readonly atLabel = new Map<Label, Owned>();

  constructor(
    private readonly fn: IrFunction,
    private readonly signatures: Signatures,
  ) {}

  run(): void {
    this.block(this.fn.body, this.receive(new Map(), this.fn));
  }

  private reject(node: Node, variable: Variable, problem: string): never {
    throw new IrError(this.fn, node, `${printVariable(variable)} ${problem}`);
  }

  private receive(owned: Owned, { params, borrowed }: IrFunction | Label): Owned {
    params.forEach((param, index) => {
      if (borrowed?.[index]) this.lasting.add(param);
      else if (isLinear(param)) add(owned, param, 1);
    });
    return owned;
  }

  private isAlive(owned: Owned, variable: Variable): boolean {
    for (
      let holder: Variable | undefined = variable;
      holder;
      holder = this.fields.get(holder)?.cell
    ) {
      if (owned.has(holder) || this.lasting.has(holder)) return true;
    }
    return false;
  }

  /** What is read must outlive the whole node, so it is checked after the consuming. */
  private useOperands(owned: Owned, node: Node): void {
    const { consumed, read } = splitOperands(node, this.signatures);
    for (const variable of consumed.filter(isLinear)) {
      if (!owned.has(variable)) {
        this.reject(node, variable, "is consumed, but this path owns no reference to it");
      }
      add(owned, variable, -1);
    }
    if (node.kind === "release") return;
    for (const variable of read.filter(isLinear)) {
      if (!this.isAlive(owned, variable)) {
        this.reject(node, variable, "is used, but it may have been freed");
      }
    }
  }

  private block(block: Block, entry: Owned): void {
    let owned: Owned | undefined = entry;
    for (const instruction of block.instructions) {
      owned = this.instruction(owned, instruction);
      if (!owned) return;
    }
    this.terminator(owned, block.end);
  }

  /** Gives nothing if no path goes on. */
  private instruction(owned: Owned, instruction: Instruction): Owned | undefined {
    if (instruction.kind === "join") {
      this.block(instruction.body, owned);
      const arrived = this.atLabel.get(instruction.label);
      return arrived && this.receive(arrived, instruction.label);
    }
    this.useOperands(owned, instruction);
    if (instruction.kind === "inc") add(owned, instruction.variable, 1);
    if (instruction.kind === "let") this.define(owned, instruction);
    if (instruction.kind === "release") this.release(owned, instruction);
    return owned;
  }

  private define(owned: Owned, { targets, value }: Let): void {
    for (const target of targets.filter(isLinear)) {
      if (value.kind === "project" && isLinear(value.cell)) {
        this.fields.set(target, { cell: value.cell, index: value.index });
        if (this.lasting.has(value.cell)) this.lasting.add(target);
      } else if (value.kind === "primitive" && value.name === "array_peek") {
        const [array] = value.args;
        if (isLinear(array)) this.fields.set(target, { cell: array, index: -1 });
      } else if (value.kind === "project" || value.kind === "global") {
        this.lasting.add(target);
      } else {
        add(owned, target, 1);
      }
    }
  }

  private release(owned: Owned, release: Release): void {
    release.kept.forEach((variable, index) => {
      if (!variable) return;
      const field = this.fields.get(variable);
      if (field?.cell !== release.cell || field.index !== index) {
        this.reject(release, variable, `is not field ${index} of the released cell`);
      }
      add(owned, variable, 1);
    });
    if (release.token) add(owned, release.token, 1);
  }

  private terminator(owned: Owned, end: Terminator): void {
    this.useOperands(owned, end);
    switch (end.kind) {
      case "return":
      case "tailCall":
      case "tailApply":
        for (const variable of owned.keys()) {
          this.reject(end, variable, "is still owned, so it leaks");
        }
        return;
      case "jump":
        return this.arrive(owned, end);
      case "loop":
        this.arrive(owned, end);
        return this.block(end.body, this.receive(new Map(owned), end.label));
      case "case":
      case "switch":
        return blocksInside(end).forEach((branch) => this.block(branch, new Map(owned)));
      case "fail":
        return;
    }
  }

  private arrive(owned: Owned, jump: Terminator & { kind: "jump" | "loop" }): void {
    const { label, args } = jump;
    args.forEach((arg, index) => {
      if (label.borrowed?.[index] && isLinear(arg) && !this.lasting.has(arg)) {
        this.reject(jump, arg, "is lent to a label, but does not outlive the call");
      }
    });
    const expected = this.atLabel.get(label) ?? owned;
    this.atLabel.set(label, expected);
    for (const variable of [...owned.keys(), ...expected.keys()]) {
      const [here, there] = [owned.get(variable) ?? 0, expected.get(variable) ?? 0];
      if (here !== there) {
        this.reject(
          jump,
          variable,
          `has ${here} owned references here, but ${there} on another path to @${label.id}`,
        );
      }
    }
  }
}

export function checkCounts(program: Program): void {
  const signatures = signaturesOf(program.functions);
  for (const fn of program.functions) new CountChecker(fn, signatures).run();
}
