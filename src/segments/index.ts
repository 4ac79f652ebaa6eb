/**
 * Gives all cells one size, for constant-time memory management (Lam and Parreaux). Counts are
 * inserted afterwards, so a segment is counted and reused like any other cell.
 */
import type { Place } from "../support/diagnostics/diagnostic.js";
import { Builder } from "../ir/build.js";
import type {
  Atom,
  Block,
  CellPool,
  Constant,
  DataShape,
  Expr,
  Instruction,
  IrFunction,
  Literal,
  Program,
  Reuse,
  Shape,
  Terminator,
  Variable,
} from "../ir/ir.js";
import { mapBodies, mapBranches, withJoinBody } from "../ir/rewrite.js";
import { isLetOf, type LetOf } from "../ir/walk.js";
import { chooseCellWords } from "./cell-size.js";
import { stageClosures } from "./closures.js";
import { mapLiterals } from "./literals.js";
import { Cuts } from "./shapes.js";

class FunctionSplitter {
  private readonly out: Builder;
  /** For a cell, the variable in scope that holds its next segment. Reuse needs there to be one. */
  private readonly rests = new Map<Atom, Variable>();
  private readonly restTokens = new Map<Variable, Variable>();
  private readonly cellsRead: Atom[] = [];

  constructor(
    fn: IrFunction,
    private readonly cuts: Cuts,
  ) {
    this.out = Builder.extending(fn);
  }

  block({ instructions, end }: Block): Block {
    const readOutside = this.cellsRead.length;
    const block = this.out.block(() => {
      for (const instruction of instructions) this.out.emit(this.instruction(instruction));
      return mapBranches(this.matchingHeads(end), (branch) => this.block(branch));
    });
    for (const cell of this.cellsRead.splice(readOutside)) this.rests.delete(cell);
    return block;
  }

  private instruction(instruction: Instruction): Instruction {
    const { place } = instruction;
    if (instruction.kind === "join") return withJoinBody(instruction, this.block(instruction.body));
    if (isLetOf(instruction, "construct")) {
      const { shape, args } = instruction.value;
      return { ...instruction, value: this.construction(shape, args, place) };
    }
    if (isLetOf(instruction, "project")) {
      const { cell, shape, index } = instruction.value;
      return { ...instruction, value: this.projection(cell, shape, index, place) };
    }
    if (isLetOf(instruction, "reset")) return this.resetting(instruction);
    if (isLetOf(instruction, "reuse")) {
      return { ...instruction, value: this.reusing(instruction.value, place) };
    }
    return instruction;
  }

  /** A long cell gives a token for each of its segments. */
  private resetting(reset: LetOf<"reset">): Instruction {
    const { targets, value, place } = reset;
    const cut = this.cuts.of(value.shape);
    if (!cut) return reset;
    const cell = this.restOf(value.cell, cut.head, place);
    this.out.emit({ ...reset, value: { ...value, shape: cut.head } });
    const token = this.out.variable("token", "token");
    this.restTokens.set(targets[0], token);
    return this.resetting({
      ...reset,
      targets: [token],
      value: { kind: "reset", cell, shape: cut.rest },
    });
  }

  private reusing(reuse: Reuse, place: Place): Reuse {
    const { kept } = this.cuts;
    const cut = this.cuts.of(reuse.shape);
    if (!cut) return reuse;
    const part = (token: Variable, shape: Shape, args: readonly Atom[]): Reuse => {
      return { kind: "reuse", token, shape, args, unchanged: args.map(() => false) };
    };
    const restBuilt = part(this.restTokens.get(reuse.token)!, cut.rest, reuse.args.slice(kept));
    const rest = this.out.bind("segment", "ref", this.reusing(restBuilt, place), place);
    return part(reuse.token, cut.head, [...reuse.args.slice(0, kept), rest]);
  }

  private construction(shape: Shape, args: readonly Atom[], place: Place): Expr {
    const { kept } = this.cuts;
    const cut = this.cuts.of(shape);
    if (!cut) return { kind: "construct", shape, args };
    const restBuilt = this.construction(cut.rest, args.slice(kept), place);
    const rest = this.out.bind("segment", "ref", restBuilt, place);
    return { kind: "construct", shape: cut.head, args: [...args.slice(0, kept), rest] };
  }

  private projection(cell: Atom, shape: Shape, index: number, place: Place): Expr {
    const { kept } = this.cuts;
    const cut = this.cuts.of(shape);
    if (!cut || index < kept) return { kind: "project", cell, shape: cut?.head ?? shape, index };
    return this.projection(this.restOf(cell, cut.head, place), cut.rest, index - kept, place);
  }

  private restOf(cell: Atom, head: Shape, place: Place): Variable {
    let rest = this.rests.get(cell);
    if (!rest) {
      rest = this.out.project(cell, head, this.cuts.kept, place, "segment");
      this.rests.set(cell, rest);
      this.cellsRead.push(cell);
    }
    return rest;
  }

  private matchingHeads(end: Terminator): Terminator {
    if (end.kind !== "case") return end;
    const headOf = (shape: DataShape): DataShape => this.cuts.ofData(shape)?.head ?? shape;
    const arms = end.arms.map(({ shape, body }) => ({ shape: headOf(shape), body }));
    return { ...end, family: end.family.map(headOf), arms };
  }
}

function splitConstants(program: Program, cuts: Cuts): Program {
  let nextId = 0;
  const split = (shape: DataShape, fields: readonly Literal[]): Constant => {
    const cut = cuts.ofData(shape);
    if (cut?.rest.kind !== "data") return { kind: "constant", id: nextId++, shape, fields };
    const rest = split(cut.rest, fields.slice(cuts.kept));
    return split(cut.head, [...fields.slice(0, cuts.kept), rest]);
  };
  return mapLiterals(program, (literal) =>
    literal.kind === "constant" ? split(literal.shape, literal.fields) : literal,
  );
}

/** Gives the program its pool. The size of a cell is chosen for it, unless that is given. */
export function splitIntoSegments(program: Program, wanted: Partial<CellPool>): Program {
  const { cellWords = chooseCellWords(program), heapLimit } = wanted;
  const cuts = new Cuts(cellWords);
  const staged = splitConstants(stageClosures(program, cellWords), cuts);
  const split = mapBodies(staged, (fn) => new FunctionSplitter(fn, cuts).block(fn.body));
  return { ...split, pool: { cellWords, heapLimit } };
}
