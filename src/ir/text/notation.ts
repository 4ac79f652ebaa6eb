/** One instruction as one line. `docs/ir.md` gives the forms. */
import { bytesToText } from "../../support/values/bytes.js";
import { formatFloat } from "../../support/values/float.js";
import type { Atom, Expr, Label, Release, Shape, Variable } from "../ir.js";
import type { Node } from "../walk.js";

export function printVariable(variable: Variable): string {
  return `${variable.name}.${variable.id}`;
}

function printBinder(variable: Variable, borrowed = false): string {
  const repr = variable.repr === "ref" ? "" : `: ${variable.repr}`;
  return `${borrowed ? "borrowed " : ""}${printVariable(variable)}${repr}`;
}

export function printParameters({ params, borrowed }: Pick<Label, "params" | "borrowed">): string {
  return `(${params.map((param, index) => printBinder(param, borrowed?.[index])).join(", ")})`;
}

export class Notation {
  constructor(readonly nameOf: (shape: Shape) => string) {}

  atom(atom: Atom): string {
    switch (atom.kind) {
      case "variable":
        return printVariable(atom);
      case "int":
        return String(atom.value);
      case "float":
        return formatFloat(atom.value);
      case "string":
        return JSON.stringify(bytesToText(atom.bytes));
      case "immediate":
        return this.nameOf(atom.shape);
      case "function":
        return `&${atom.name}`;
      case "channel":
        return atom.name;
      case "unset":
        return "unset";
      case "constant":
        return `%${atom.id}`;
    }
  }

  args(atoms: readonly Atom[]): string {
    return `(${atoms.map((atom) => this.atom(atom)).join(", ")})`;
  }

  private field({ shape, index }: { shape: Shape; index: number }): string {
    return `${this.nameOf(shape)}[${index}]`;
  }

  private expr(expr: Expr): string {
    switch (expr.kind) {
      case "call":
      case "pap":
        return `${expr.kind} ${expr.callee} ${this.args(expr.args)}`;
      case "apply":
        return `apply ${this.atom(expr.closure)} ${this.args(expr.args)}`;
      case "primitive":
        return `${expr.name} ${this.args(expr.args)}`;
      case "construct":
        return `ctor ${this.nameOf(expr.shape)} ${this.args(expr.args)}`;
      case "project":
        return `proj ${this.field(expr)} ${this.atom(expr.cell)}`;
      case "global":
        return `global ${expr.name}`;
      case "reset":
        return `reset ${this.nameOf(expr.shape)} ${printVariable(expr.cell)}`;
      case "reuse": {
        const fields = expr.args.map(
          (arg, i) => `${expr.unchanged[i] ? "=" : ""}${this.atom(arg)}`,
        );
        const built = `${this.nameOf(expr.shape)} (${fields.join(", ")})`;
        return `reuse ${printVariable(expr.token)} in ${built}`;
      }
      case "holeOpen":
        return "hole_open";
      case "holeLink":
        return `hole_link ${this.field(expr)} ${this.args([expr.hole, expr.cell])}`;
      case "holeClose":
        return `hole_close ${this.args([expr.hole, expr.value])}`;
    }
  }

  private release({ cell, shape, kept, token, unique }: Release): string {
    const fields = kept.map((field) => (field ? printVariable(field) : "_")).join(", ");
    const subject = `${unique ? "unique " : ""}${printVariable(cell)}`;
    const release = `release ${subject} as ${this.nameOf(shape)} (${fields})`;
    return token ? `let ${printBinder(token)} = ${release}` : release;
  }

  /** Without the blocks inside it. */
  node(node: Node): string {
    switch (node.kind) {
      case "let": {
        const targets = node.targets.map((target) => printBinder(target));
        return `let ${targets.join(", ")} = ${this.expr(node.value)}`;
      }
      case "inc":
      case "dec":
      case "free":
        return `${node.kind} ${printVariable(node.variable)}`;
      case "release":
        return this.release(node);
      case "join":
        return `join @${node.label.id} ${printParameters(node.label)}`;
      case "return":
        return `ret ${node.values.map((value) => this.atom(value)).join(", ")}`;
      case "tailCall":
        return `tail call ${node.callee} ${this.args(node.args)}`;
      case "tailApply":
        return `tail apply ${this.atom(node.closure)} ${this.args(node.args)}`;
      case "jump":
        return `jump @${node.label.id} ${this.args(node.args)}`;
      case "loop":
        return `loop @${node.label.id} ${printParameters(node.label)} from ${this.args(node.args)}`;
      case "case":
      case "switch":
        return `${node.kind} ${this.atom(node.subject)}`;
      case "fail":
        return `fail ${this.args(node.parts)}`;
    }
  }
}
