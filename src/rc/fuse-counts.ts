/**
 * Drop specialisation and fusion, after Perceus (Reinking, Xie, de Moura and Leijen). The `inc` of
 * a field is put off while its cell holds it, and a `dec` is put off past tests and arithmetic.
 * A put-off `inc` then meets its own `dec` and both go, or it meets the `dec` of its cell and they
 * become one `release`, which counts nothing if the cell is unique.
 */
import type { Place } from "../support/diagnostics/diagnostic.js";
import { reprOf } from "../ir/build.js";
import { allocatingFunctions } from "../ir/analysis/call-graph.js";
import { eventLoopReach } from "../ir/analysis/event-loop.js";
import type {
  Atom,
  Block,
  Count,
  Instruction,
  IrFunction,
  Label,
  Program,
  Shape,
  Terminator,
  Variable,
} from "../ir/ir.js";
import { memo } from "../support/memo.js";
import { type Signatures, signaturesOf, splitOperands } from "../ir/operands.js";
import { PRIMITIVES } from "../ir/primitives.js";
import { mapBodies, mapBranches, withJoinBody } from "../ir/rewrite.js";
import {
  type LetOf,
  type Node,
  forEachNode,
  isLetOf,
  shapeBuiltBy,
  variablesBoundBy,
} from "../ir/walk.js";

/** How many counts one path may owe, which keeps the pass linear and the code small. */
const MAX_INCS_OWED = 48;
const MAX_DECS_OWED = 6;

interface Field {
  readonly cell: Variable;
  readonly shape: Shape;
  readonly index: number;
}

/** One path through the function: the code written for it so far, and the counts that it owes. */
interface Path {
  readonly out: Instruction[];
  /** For each put-off `inc`, the variable whose reference keeps the field alive meanwhile. */
  readonly incs: Map<Variable, Variable>;
  decs: Count[];
  /** The `inc`s written since the last other instruction, which pay for the next one. */
  spare: Variable[];
}

function branchOff({ incs, decs }: Path): Path {
  return { out: [], incs: new Map(incs), decs: [...decs], spare: [] };
}

class CountFuser {
  private readonly fields = new Map<Variable, Field>();
  private readonly arrivals = new Map<Label, Path[]>();
  private readonly loops = new Set<Label>();
  /** The order in which the variables were bound. */
  private readonly bound = new Map<Variable, number>();
  private readonly sizesBuilt = new Set<number>();
  /** The cells that were read from and have the size of one that the function builds. */
  private readonly reusable = new Set<Variable>();

  constructor(
    fn: IrFunction,
    private readonly signatures: Signatures,
    private readonly allocating: ReadonlySet<string>,
    private readonly runsEventLoop: boolean,
  ) {
    forEachNode(fn.body, (node) => this.sizesBuilt.add(shapeBuiltBy(node)?.fields.length ?? 0));
  }

  block(block: Block, entry: Path): Block {
    let path = entry;
    let previous: Instruction | undefined;
    for (const instruction of block.instructions) {
      if (instruction.kind === "inc") this.increment(path, instruction, previous);
      else if (instruction.kind === "dec") this.decrement(path, instruction);
      else if (instruction.kind === "join") path = this.join(path, instruction);
      else if (isLetOf(instruction, "reset")) this.reset(path, instruction);
      else this.other(path, instruction);
      for (const variable of variablesBoundBy(instruction)) {
        this.bound.set(variable, this.bound.size);
      }
      previous = instruction;
    }
    return { instructions: path.out, end: this.terminator(path, block.end) };
  }

  private increment(path: Path, inc: Count, previous: Instruction | undefined): void {
    const { variable } = inc;
    const read =
      previous && isLetOf(previous, "project") && previous.targets[0] === variable
        ? previous
        : undefined;
    const field = read && this.canWait(path, read) ? this.fields.get(variable) : undefined;
    if (field) {
      path.incs.set(variable, path.incs.get(field.cell) ?? field.cell);
    } else {
      path.out.push(inc);
      path.spare.push(variable);
    }
  }

  /** The event loop replaces the head of a signal, so that is not held for certain. */
  private canWait(path: Path, read: LetOf<"project">): boolean {
    return (
      path.incs.size < MAX_INCS_OWED && !(this.runsEventLoop && read.value.shape.kind === "signal")
    );
  }

  private decrement(path: Path, dec: Count): void {
    const holder = path.incs.get(dec.variable);
    // A cell that dies with its holder keeps a drop of its own, if reuse could take that over.
    const diesWithHolder = path.decs.some(({ variable }) => variable === holder);
    if (holder && !(diesWithHolder && this.reusable.has(dec.variable))) {
      path.incs.delete(dec.variable);
      return;
    }
    path.decs.push(dec);
    if (path.decs.length > MAX_DECS_OWED) this.payDecs(path);
  }

  /** Only a sealed function has resets at this point. Each becomes a `release` with a token. */
  private reset(path: Path, { targets: [token], value, place }: LetOf<"reset">): void {
    const { cell, shape } = value;
    this.payDecs(path);
    if (path.incs.has(cell)) this.payInc(path, cell, place);
    this.drop(path, cell, place, { token, shape });
    path.spare = [];
  }

  /** Whether it neither allocates nor consumes, so that a drop may as well come after it. */
  private isQuiet(instruction: Instruction): boolean {
    if (instruction.kind !== "let") return false;
    const { value } = instruction;
    if (value.kind === "project" || value.kind === "global") return true;
    if (value.kind === "primitive") {
      const { behaviour, result } = PRIMITIVES[value.name];
      return behaviour === "pure" && result !== "ref";
    }
    if (value.kind !== "call" || this.runsEventLoop || this.allocating.has(value.callee)) {
      return false;
    }
    return splitOperands(instruction, this.signatures).consumed.every(
      (atom) => reprOf(atom) !== "ref",
    );
  }

  private other(path: Path, instruction: Instruction): void {
    if (!this.isQuiet(instruction)) this.prepareFor(path, instruction);
    if (isLetOf(instruction, "project") && instruction.value.cell.kind === "variable") {
      const { cell, shape, index } = instruction.value;
      this.fields.set(instruction.targets[0], { cell, shape, index });
      if (this.sizesBuilt.has(shape.fields.length)) this.reusable.add(cell);
    }
    path.out.push(instruction);
    path.spare = [];
  }

  /** Pays what must be paid before the node consumes its operands. */
  private prepareFor(path: Path, node: Node): void {
    this.payDecs(path);
    const handedOver = splitOperands(node, this.signatures).consumed.filter(
      (atom): atom is Variable => {
        const paid = path.spare.findIndex((variable) => variable === atom);
        if (paid >= 0) path.spare.splice(paid, 1);
        return paid < 0 && atom.kind === "variable";
      },
    );
    for (const variable of handedOver) {
      if (path.incs.has(variable)) this.payInc(path, variable, node.place);
    }
    for (const field of this.heldByAny(path, handedOver)) this.payInc(path, field, node.place);
  }

  private heldByAny(path: Path, holders: readonly Atom[]): Variable[] {
    return [...path.incs].filter(([, holder]) => holders.includes(holder)).map(([field]) => field);
  }

  private payInc(path: Path, variable: Variable, place: Place): void {
    path.incs.delete(variable);
    path.out.push({ kind: "inc", variable, place });
  }

  private payDecs(path: Path): void {
    for (const { variable, place } of path.decs) {
      if (!path.incs.delete(variable)) this.drop(path, variable, place);
    }
    path.decs = [];
  }

  /** The field of `cell` that `variable` is, or is somewhere inside. */
  private fieldLeadingTo(cell: Variable, variable: Variable): Variable {
    const { cell: parent } = this.fields.get(variable)!;
    return parent === cell ? variable : this.fieldLeadingTo(cell, parent);
  }

  private drop(
    path: Path,
    cell: Variable,
    place: Place,
    reuse?: { token: Variable; shape: Shape },
  ): void {
    const kept: (Variable | undefined)[] = [];
    let shape = reuse?.shape;
    for (const variable of this.heldByAny(path, [cell])) {
      const child = this.fieldLeadingTo(cell, variable);
      const field = this.fields.get(child)!;
      if (field.shape.kind === "signal" || (kept[field.index] ?? child) !== child) {
        this.payInc(path, variable, place);
        continue;
      }
      shape = field.shape;
      kept[field.index] = child;
      path.incs.set(variable, child);
    }
    if (!shape) {
      path.out.push({ kind: "dec", variable: cell, place });
      return;
    }
    path.out.push({
      kind: "release",
      cell,
      shape,
      kept: shape.fields.map((_, index) => kept[index]),
      token: reuse?.token,
      unique: false,
      place,
    });
    // A field that was kept only for what is inside it is dropped in turn.
    for (const child of kept) if (child && !path.incs.delete(child)) this.drop(path, child, place);
  }

  /** What every path to the join point owes stays owed; each path pays the rest. */
  private join(path: Path, join: Instruction & { kind: "join" }): Path {
    this.payDecs(path);
    const outside = this.bound.size;
    path.out.push(withJoinBody(join, this.block(join.body, branchOff(path))));
    const arrivals = this.arrivals.get(join.label) ?? [];
    const [first = branchOff(path)] = arrivals;

    const owes = ({ decs }: Path, variable: Variable): boolean =>
      decs.some((dec) => dec.variable === variable);
    const decs = first.decs.filter(({ variable }) => {
      const isInScope = (this.bound.get(variable) ?? -1) < outside;
      return isInScope && arrivals.every((arrival) => owes(arrival, variable));
    });
    const after: Path = { out: path.out, incs: new Map(), decs, spare: [] };
    for (const arrival of arrivals) {
      arrival.decs = arrival.decs.filter(({ variable }) => !owes(after, variable));
      this.payDecs(arrival);
    }

    for (const [field, holder] of first.incs) {
      if (arrivals.every(({ incs }) => incs.get(field) === holder)) after.incs.set(field, holder);
    }
    for (const arrival of arrivals) {
      for (const field of [...arrival.incs.keys()]) {
        if (!after.incs.has(field)) this.payInc(arrival, field, join.place);
      }
    }
    return after;
  }

  private terminator(path: Path, end: Terminator): Terminator {
    if (end.kind === "case" || end.kind === "switch") {
      return mapBranches(end, (branch) => this.block(branch, branchOff(path)));
    }
    // A dec may wait past a plain jump forwards, so that the code after it can reuse the cell.
    const isPlainJump =
      end.kind === "jump" &&
      !this.loops.has(end.label) &&
      end.args.every((arg) => reprOf(arg) !== "ref");
    if (!isPlainJump) this.prepareFor(path, end);
    if (end.kind === "jump") memo(this.arrivals, end.label, () => []).push(path);
    if (end.kind !== "loop") return end;
    this.loops.add(end.label);
    for (const variable of end.label.params) this.bound.set(variable, this.bound.size);
    for (const field of [...path.incs.keys()]) this.payInc(path, field, end.place);
    return { ...end, body: this.block(end.body, branchOff(path)) };
  }
}

export function fuseCounts(program: Program): Program {
  const signatures = signaturesOf(program.functions);
  const allocating = allocatingFunctions(program);
  const loop = eventLoopReach(program);
  return mapBodies(program, (fn) => {
    const entry: Path = { out: [], incs: new Map(), decs: [], spare: [] };
    return new CountFuser(fn, signatures, allocating, loop.functions.has(fn.name)).block(
      fn.body,
      entry,
    );
  });
}
