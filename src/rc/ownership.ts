/**
 * The constraints that both kinds of borrow inference solve. Each variable has a root: the
 * parameter or new value that it is, or that it was read from. A root is borrowed until a
 * constraint makes it owned; a new value always is.
 */
import { escapingFunctions } from "../ir/analysis/call-graph.js";
import { eventLoopReach } from "../ir/analysis/event-loop.js";
import type { Atom, Block, IrFunction, Label, Program, Variable } from "../ir/ir.js";
import { labelsIn } from "../ir/analysis/labels.js";
import { memo } from "../support/memo.js";
import { mapBlocks } from "../ir/rewrite.js";
import { type Node, forEachNode, functionsByName, isLetOf } from "../ir/walk.js";

/** The constraint that made a root owned. */
export type OwnedReason =
  | { readonly kind: "escapes" | "eventLoop" }
  | {
      /**
       * The node consumes it, or passes it to an owned parameter; or is a call that gives it the
       * last reference to a value, or a tail call that a `dec` would break.
       */
      readonly kind: "consumed" | "passedOn" | "lastReference" | "tailCall";
      readonly node: Node;
    };

/** Kept beside the IR, since it changes nothing that runs. */
const reasons = new WeakMap<Variable, OwnedReason>();

/** For an owned parameter of a compiled function. Nothing if borrowing was not inferred. */
export function whyOwned(param: Variable): OwnedReason | undefined {
  return reasons.get(param);
}

export class Ownership {
  private readonly functions: ReadonlyMap<string, IrFunction>;
  /** Absent for a literal, a scalar, a global, and whatever is read from one. */
  private readonly roots = new Map<Atom, Variable>();
  private readonly owned = new Set<Variable>();
  private readonly implications = new Map<Variable, [Variable, OwnedReason | undefined][]>();

  constructor(private readonly program: Program) {
    this.functions = functionsByName(program.functions);
    for (const fn of program.functions) this.findRoots(fn);
    // The runtime passes owned arguments, and a value borrowed across the event loop would live on.
    const loop = eventLoopReach(program);
    for (const name of [...escapingFunctions(program), ...loop.functions]) {
      const kind = loop.functions.has(name) ? "eventLoop" : "escapes";
      this.paramsOf(name).forEach((param) => this.require(param, { kind }));
    }
    this.ownAcrossEventLoop(loop.functions);
  }

  private findRoots(fn: IrFunction): void {
    const addRoot = (variable: Variable): void => {
      if (variable.repr === "ref") this.roots.set(variable, variable);
    };
    fn.params.forEach(addRoot);
    forEachNode(fn.body, (node) => {
      if (node.kind === "join" || node.kind === "loop") node.label.params.forEach(addRoot);
      if (node.kind !== "let" || isLetOf(node, "global")) return;
      if (node.value.kind === "project") {
        const root = this.roots.get(node.value.cell);
        if (root && node.targets[0].repr === "ref") this.roots.set(node.targets[0], root);
        return;
      }
      node.targets.forEach(addRoot);
      node.targets.forEach((target) => this.require(target));
    });
  }

  /** The event loop replaces the heads of signals, even of those that outlive the function. */
  private ownAcrossEventLoop(functions: ReadonlySet<string>): void {
    for (const name of functions) {
      forEachNode(this.functions.get(name)!.body, (node) => {
        if (node.kind === "join" || node.kind === "loop") {
          node.label.params.forEach((param) => this.require(param));
        }
        if (!isLetOf(node, "project") || node.targets[0].repr !== "ref") return;
        this.roots.set(node.targets[0], node.targets[0]);
        this.require(node.targets[0]);
      });
    }
  }

  paramsOf(callee: string): readonly Variable[] {
    return this.functions.get(callee)!.params;
  }

  /** Final only after `solve`. */
  isOwned(atom: Atom): boolean {
    const root = this.roots.get(atom);
    return root !== undefined && this.owned.has(root);
  }

  require(atom: Atom, reason?: OwnedReason): void {
    const root = this.roots.get(atom);
    if (!root || this.owned.has(root)) return;
    this.owned.add(root);
    if (reason) reasons.set(root, reason);
  }

  /** If the first is owned, so is the second. */
  implies(first: Atom, second: Atom, reason?: OwnedReason): void {
    const from = this.roots.get(first);
    const to = this.roots.get(second);
    if (from && to) memo(this.implications, from, () => []).push([to, reason]);
  }

  /** The program with its signatures and labels marked. */
  solve(): Program {
    for (const root of this.owned) {
      this.implications.get(root)?.forEach(([next, reason]) => this.require(next, reason));
    }
    const functions = this.program.functions.map((fn) => {
      return {
        ...fn,
        borrowed: this.borrowedAmong(fn.params),
        body: this.markLabels(fn),
      };
    });
    return { ...this.program, functions };
  }

  private borrowedAmong(params: readonly Variable[]): boolean[] {
    return params.map((param) => param.repr === "ref" && !this.owned.has(param));
  }

  private markLabels(fn: IrFunction): Block {
    const { body } = fn;
    const borrows = (label: Label): boolean => this.borrowedAmong(label.params).includes(true);
    if (!labelsIn(fn).defined.some(borrows)) return body;
    const labels = new Map<Label, Label>();
    const marked = (label: Label): Label =>
      memo(labels, label, () => ({ ...label, borrowed: this.borrowedAmong(label.params) }));
    return mapBlocks(body, ({ instructions, end }) => ({
      instructions: instructions.map((each) =>
        each.kind === "join" ? { ...each, label: marked(each.label) } : each,
      ),
      end: "label" in end ? { ...end, label: marked(end.label) } : end,
    }));
  }
}
