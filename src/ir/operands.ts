/** Which operands a node consumes. It only reads the others. */
import type { Atom, Expr, IrFunction } from "./ir.js";
import { PRIMITIVES } from "./primitives.js";
import { type Node, operandsOf, operandsOfExpr } from "./walk.js";

/** For a function's name, which of its parameters are borrowed. */
export type Signatures = (callee: string) => readonly boolean[];

export function signaturesOf(functions: readonly IrFunction[]): Signatures {
  const borrowed = new Map(functions.map((fn) => [fn.name, fn.borrowed]));
  return (callee) => borrowed.get(callee)!;
}

export interface Operands {
  readonly consumed: readonly Atom[];
  readonly read: readonly Atom[];
}

function split(atoms: readonly Atom[], isRead: (index: number) => boolean | undefined): Operands {
  return {
    consumed: atoms.filter((_, index) => !isRead(index)),
    read: atoms.filter((_, index) => isRead(index)),
  };
}

function splitExprOperands(expr: Expr, signatures: Signatures): Operands {
  const atoms = operandsOfExpr(expr);
  if (expr.kind === "call") return split(atoms, (index) => signatures(expr.callee)[index]);
  if (expr.kind === "project") return { consumed: [], read: atoms };
  if (expr.kind !== "primitive") return { consumed: atoms, read: [] };
  return split(atoms, (index) => PRIMITIVES[expr.name].operands[index] === "borrowed");
}

export function splitOperands(node: Node, signatures: Signatures): Operands {
  switch (node.kind) {
    case "let":
      return splitExprOperands(node.value, signatures);
    case "release":
      return split(operandsOf(node), (index) => index > 0);
    case "tailCall":
      return split(node.args, (index) => signatures(node.callee)[index]);
    case "jump":
    case "loop":
      return split(node.args, (index) => node.label.borrowed?.[index]);
    case "dec":
    case "free":
    case "return":
    case "tailApply":
      return { consumed: operandsOf(node), read: [] };
    case "inc":
    case "join":
    case "case":
    case "switch":
    case "fail":
      return { consumed: [], read: operandsOf(node) };
  }
}
