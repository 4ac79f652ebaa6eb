/**
 * The lowering empties a cell right before the constructor that takes it. This moves that up to
 * where the cell and those around it were last read, so that its fields are unique from there on.
 */
import { Builder } from "../../ir/build.js";
import type {
  Atom,
  Block,
  Instruction,
  IrFunction,
  Label,
  Program,
  Variable,
} from "../../ir/ir.js";
import {
  flatMapInstructions,
  mapBodies,
  mapBranches,
  substitute,
  withBody,
  withJoinBody,
} from "../../ir/rewrite.js";
import {
  blocksInside,
  definitionsIn,
  forEachNode,
  isLetOf,
  type LetOf,
  type Node,
  operandsOf,
  someNode,
  variablesBoundBy,
} from "../../ir/walk.js";
import { freeSpareTokens } from "../pair-tokens.js";
import { forwardFields } from "./forward-fields.js";

function anywhereIn(node: Node, test: (inner: Node) => boolean): boolean {
  return test(node) || blocksInside(node).some((block) => someNode(block, test));
}

class ResetHoister {
  /** The labels after which the cell is still needed whole. */
  private readonly holding = new Set<Label>();

  /** `holders` are the cell and those that it was read from. */
  constructor(
    private readonly cell: Variable,
    private readonly holders: readonly Atom[],
    private readonly names: Builder,
  ) {}

  private readonly isReset = (node: Node): node is LetOf<"reset"> =>
    isLetOf(node, "reset") && node.value.cell === this.cell;

  private readonly needsCell = (node: Node): boolean => {
    if (this.isReset(node)) return false;
    if (node.kind === "jump" && this.holding.has(node.label)) return true;
    return [...operandsOf(node), ...variablesBoundBy(node)].some((atom) =>
      this.holders.includes(atom),
    );
  };

  block(block: Block): Block {
    if (!someNode(block, this.isReset)) return block;
    const { instructions, end } = block;
    const nodes = [...instructions, end];
    const last = nodes.findLastIndex((node) => anywhereIn(node, this.needsCell));
    const rest = { instructions: instructions.slice(last + 1), end };
    const isResetAfter = last < instructions.length && someNode(rest, this.isReset);
    const before = instructions.slice(0, last + 1).map((each, index) => {
      if (each.kind !== "join") return each;
      if (index < last || isResetAfter) this.holding.add(each.label);
      return withJoinBody(each, this.block(each.body));
    });
    if (last < instructions.length) {
      const after = isResetAfter ? this.resetFirst(rest) : rest;
      return { instructions: [...before, ...after.instructions], end: after.end };
    }
    if (end.kind === "loop" && this.isReadInEachRound(end)) this.holding.add(end.label);
    return { instructions: before, end: mapBranches(end, (branch) => this.block(branch)) };
  }

  private isReadInEachRound(loop: Node & { kind: "loop" }): boolean {
    return this.holders.some(
      (holder) =>
        someNode(loop.body, (node) => !this.isReset(node) && operandsOf(node).includes(holder)) &&
        !anywhereIn(loop, (node) => variablesBoundBy(node).some((bound) => bound === holder)),
    );
  }

  private resetFirst(block: Block): Block {
    const resets: LetOf<"reset">[] = [];
    const others = flatMapInstructions(block, (each): Instruction[] => {
      if (!this.isReset(each)) return [each];
      resets.push(each);
      return [];
    });
    const token = this.names.variable("token", "token");
    const tokens = new Set<Atom>(resets.map(({ targets }) => targets[0]));
    const { instructions, end } = substitute(others, (atom) => (tokens.has(atom) ? token : atom));
    return { instructions: [{ ...resets[0], targets: [token] }, ...instructions], end };
  }
}

function hoistIn(fn: IrFunction): Block {
  let body = forwardFields(fn.body);
  const names = Builder.extending(withBody(fn, body));
  const definitions = definitionsIn(body);
  const holdersOf = (atom: Atom): Atom[] => {
    const definition = atom.kind === "variable" ? definitions.get(atom) : undefined;
    return definition?.kind === "project" ? [atom, ...holdersOf(definition.cell)] : [atom];
  };
  const cells = new Set<Variable>();
  forEachNode(body, (node) => isLetOf(node, "reset") && cells.add(node.value.cell));
  // An inner cell is unique only once the outer one has been emptied.
  for (const cell of [...cells].sort((a, b) => holdersOf(a).length - holdersOf(b).length)) {
    body = new ResetHoister(cell, holdersOf(cell), names).block(body);
  }
  return body;
}

/** A token is freed on the paths that build nothing in it. */
export function freeUnusedCells(program: Program): Program {
  return mapBodies(program, (fn) => (fn.lineage.isSealed ? freeSpareTokens(fn) : fn.body));
}

export function hoistResets(program: Program): Program {
  return mapBodies(program, (fn) => (fn.lineage.isSealed ? hoistIn(fn) : fn.body));
}
