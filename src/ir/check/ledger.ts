/**
 * Which variables are in scope before each instruction, and how each came by the references that it
 * owns there. Unlike the checker it judges nothing, so it also describes unbalanced code.
 */
import { append, type Chain, toArray } from "../../../grammar/chain.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import type { Block, IrFunction, Label, Program, Variable } from "../ir.js";
import { memo } from "../../support/memo.js";
import { type Signatures, signaturesOf, splitOperands } from "../operands.js";
import { printAtom } from "../print.js";
import { type Node, blocksInside, isLetOf, isTracked, variablesBoundBy } from "../walk.js";

export interface Change {
  readonly variable: Variable;
  readonly amount: -1 | 0 | 1;
  /** Follows "the variable is". */
  readonly cause: string;
  readonly place: Place;
}

/** Paths share what they have in common, which keeps a function's pages linear. */
interface Page {
  readonly scope: Chain<Variable>;
  readonly changes: Chain<Change>;
}

function record(page: Page, change: Change): Page {
  if (!isTracked(change.variable)) return page;
  return { ...page, changes: append(page.changes, change) };
}

function bind(page: Page, change: Change): Page {
  return record({ ...page, scope: append(page.scope, change.variable) }, change);
}

function receive(start: Page, { params, borrowed }: IrFunction | Label, place: Place): Page {
  return params.reduce((page, variable, index) => {
    const cause = `${borrowed?.[index] ? "a borrowed" : "an owned"} parameter`;
    return bind(page, { variable, amount: borrowed?.[index] ? 0 : 1, cause, place });
  }, start);
}

function originOf(node: Node): Pick<Change, "amount" | "cause"> {
  if (isLetOf(node, "project")) {
    return { amount: 0, cause: `read from ${printAtom(node.value.cell)}` };
  }
  if (isLetOf(node, "global")) return { amount: 0, cause: "read from a global" };
  return { amount: 1, cause: "made" };
}

class Bookkeeper {
  readonly pages = new Map<Node, Page>();
  /** The first path to reach a label stands for all of them. */
  private readonly arrivals = new Map<Label, Page>();

  constructor(private readonly signatures: Signatures) {}

  block(block: Block, entry: Page): void {
    let page = entry;
    for (const instruction of block.instructions) {
      page = this.enter(instruction, page);
      if (instruction.kind === "join") {
        this.block(instruction.body, page);
        const { changes } = this.arrivals.get(instruction.label) ?? page;
        page = receive({ ...page, changes }, instruction.label, instruction.place);
      } else {
        page = this.gain(instruction, page);
      }
    }
    const { end } = block;
    page = this.enter(end, page);
    if (end.kind === "jump" && !this.arrivals.has(end.label)) this.arrivals.set(end.label, page);
    if (end.kind === "loop") page = receive(page, end.label, end.place);
    for (const inner of blocksInside(end)) this.block(inner, page);
  }

  private enter(node: Node, before: Page): Page {
    this.pages.set(node, before);
    const cause = node.kind === "dec" ? "dropped" : "consumed";
    return splitOperands(node, this.signatures)
      .consumed.filter(isTracked)
      .reduce(
        (page, variable) => record(page, { variable, amount: -1, cause, place: node.place }),
        before,
      );
  }

  private gain(node: Node, before: Page): Page {
    const { place } = node;
    if (node.kind === "inc") {
      return record(before, { variable: node.variable, amount: 1, cause: "incremented", place });
    }
    let page = before;
    for (const variable of node.kind === "release" ? node.kept : []) {
      if (variable) page = record(page, { variable, amount: 1, cause: "kept by a release", place });
    }
    for (const variable of variablesBoundBy(node)) {
      page = bind(page, { variable, ...originOf(node), place });
    }
    return page;
  }
}

export class Ledger {
  private readonly signatures: Signatures;
  private readonly books = new Map<IrFunction, ReadonlyMap<Node, Page>>();

  constructor(program: Program) {
    this.signatures = signaturesOf(program.functions);
  }

  private pageAt(fn: IrFunction, node: Node): Page {
    const pages = memo(this.books, fn, () => {
      const bookkeeper = new Bookkeeper(this.signatures);
      bookkeeper.block(fn.body, receive({ scope: null, changes: null }, fn, fn.place));
      return bookkeeper.pages;
    });
    return pages.get(node)!;
  }

  /** In order of binding. */
  variablesAt(fn: IrFunction, node: Node): Variable[] {
    return toArray(this.pageAt(fn, node).scope);
  }

  changesBefore(fn: IrFunction, node: Node, variable: Variable): Change[] {
    return toArray(this.pageAt(fn, node).changes).filter((each) => each.variable === variable);
  }

  /** Whether the variable has owned no reference so far, as a borrowed parameter does not. */
  isLoan(fn: IrFunction, node: Node, variable: Variable): boolean {
    return this.changesBefore(fn, node, variable).every(({ amount }) => amount === 0);
  }

  /** The references that each variable in scope owns: before the node, or while a call runs. */
  ownedAt(fn: IrFunction, node: Node, moment: "before" | "during"): Map<Variable, number> {
    const owned = new Map(this.variablesAt(fn, node).map((variable) => [variable, 0]));
    const add = (variable: Variable, amount: number): void => {
      if (owned.has(variable)) owned.set(variable, owned.get(variable)! + amount);
    };
    for (const { variable, amount } of toArray(this.pageAt(fn, node).changes)) {
      add(variable, amount);
    }
    if (moment === "during") {
      for (const atom of splitOperands(node, this.signatures).consumed) {
        if (isTracked(atom)) add(atom, -1);
      }
    }
    return owned;
  }
}
