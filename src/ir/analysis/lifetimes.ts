/** Where the life of each variable that is not a scalar ends: a backward liveness analysis. */
import type { Block, IrFunction, Label, Terminator, Variable } from "../ir.js";
import {
  type Node,
  blocksInside,
  forEachNode,
  isTracked,
  operandsOf,
  variablesBoundBy,
} from "../walk.js";

const NONE: readonly Variable[] = [];

export class Lifetimes {
  private readonly ends = new Map<Node | Block, readonly Variable[]>();
  private readonly liveAtLabel = new Map<Label, ReadonlySet<Variable>>();

  /** `observe` is shown each instruction with the variables that are live after it. */
  constructor(
    fn: IrFunction,
    private readonly observe?: (node: Node, liveAfter: ReadonlySet<Variable>) => void,
  ) {
    this.record(fn.body, this.unbind(this.liveIn(fn.body), fn.params));
  }

  /** The operands that the node uses for the last time, and what it binds for nothing to use. */
  endingAt(node: Node): readonly Variable[] {
    return this.ends.get(node) ?? NONE;
  }

  /** What was live before the branch but is not used in it; for a body, its unused parameters. */
  endingOnEntry(block: Block): readonly Variable[] {
    return this.ends.get(block) ?? NONE;
  }

  private record(where: Node | Block, variables: readonly Variable[]): void {
    if (variables.length > 0) this.ends.set(where, variables);
  }

  /** Takes the variables out of `live`, and adds those that were not in it to `ending`. */
  private unbind(
    live: Set<Variable>,
    variables: readonly Variable[],
    ending: Variable[] = [],
  ): Variable[] {
    for (const variable of variables) {
      if (isTracked(variable) && !live.delete(variable)) ending.push(variable);
    }
    return ending;
  }

  /** Adds the node's operands to `live`, and gives those that were not in it. */
  private use(live: Set<Variable>, node: Node): Variable[] {
    const last: Variable[] = [];
    for (const atom of operandsOf(node)) {
      if (!isTracked(atom) || live.has(atom)) continue;
      live.add(atom);
      last.push(atom);
    }
    return last;
  }

  private liveIn(block: Block): Set<Variable> {
    let live = this.liveBefore(block.end);
    for (let index = block.instructions.length - 1; index >= 0; index--) {
      const instruction = block.instructions[index];
      this.observe?.(instruction, live);
      const lastUsed = this.use(live, instruction);
      this.record(instruction, this.unbind(live, variablesBoundBy(instruction), lastUsed));
      if (instruction.kind === "join") {
        this.liveAtLabel.set(instruction.label, live);
        live = this.liveIn(instruction.body);
        this.liveAtLabel.delete(instruction.label);
      }
    }
    return live;
  }

  private liveBefore(end: Terminator): Set<Variable> {
    if (end.kind === "case" || end.kind === "switch") return this.liveBeforeBranches(end);
    if (end.kind === "loop") {
      this.liveAtLabel.set(end.label, this.liveThrough(end));
      this.record(end.body, this.unbind(this.liveIn(end.body), end.label.params));
    }
    const isJump = end.kind === "jump" || end.kind === "loop";
    const live = new Set(isJump ? this.liveAtLabel.get(end.label) : undefined);
    this.record(end, this.use(live, end));
    return live;
  }

  private liveBeforeBranches(end: Terminator): Set<Variable> {
    const branches = blocksInside(end);
    const liveInBranch = branches.map((branch) => this.liveIn(branch));
    const live = new Set<Variable>();
    for (const variables of liveInBranch) variables.forEach((variable) => live.add(variable));
    this.use(live, end);
    branches.forEach((branch, index) => {
      if (liveInBranch[index].size === live.size) return;
      const ending = [...live].filter((variable) => !liveInBranch[index].has(variable));
      this.record(
        branch,
        ending.sort((left, right) => left.id - right.id),
      );
    });
    return live;
  }

  /** What a loop needs from outside it lives through every round. */
  private liveThrough(loop: Terminator & { kind: "loop" }): Set<Variable> {
    const live = new Set<Variable>();
    const bound = [...loop.label.params];
    forEachNode(loop.body, (node) => {
      this.use(live, node);
      bound.push(...variablesBoundBy(node));
      if (node.kind === "jump") this.liveAtLabel.get(node.label)?.forEach((each) => live.add(each));
    });
    this.unbind(live, bound);
    return live;
  }
}
