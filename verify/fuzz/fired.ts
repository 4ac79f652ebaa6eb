/** Names what a run shows of the optimisations: the IR forms that ran, and the cells reused. */
import type { Cell, HeapOperation } from "../../interp/model.js";
import type { Expr } from "../../src/ir/ir.js";
import { isArrayPrimitive, type PrimitiveName } from "../../src/ir/primitives.js";
import { operandsOf, type Node } from "../../src/ir/walk.js";

const PRIMITIVE_FORMS: Partial<Record<PrimitiveName, string>> = {
  string_append: "string_append",
  string_advance: "string_advance",
  update_signal: "update_signal",
  update_signal_steady: "update_signal_steady",
  update_signal_from: "update_signal_from",
  update_signal_through: "update_signal_through",
};

function formOfExpr(expr: Expr): string | undefined {
  switch (expr.kind) {
    case "primitive":
      return isArrayPrimitive(expr.name) ? "array primitive" : PRIMITIVE_FORMS[expr.name];
    case "construct":
      return `construct ${expr.shape.kind}`;
    case "reuse":
      return `reuse ${expr.shape.kind}`;
    case "apply":
    case "pap":
    case "reset":
    case "holeLink":
      return expr.kind;
    default:
      return undefined;
  }
}

function formOf(node: Node): string | undefined {
  switch (node.kind) {
    case "let":
      return node.targets.length > 1 ? "call with several results" : formOfExpr(node.value);
    case "release":
      return node.unique ? "release, known unique" : "release";
    case "inc":
    case "dec":
    case "free":
    case "loop":
    case "tailCall":
    case "tailApply":
      return node.kind;
    default:
      return undefined;
  }
}

/** What it counts as each time that this instruction runs. */
export function formsOf(node: Node): string[] {
  const form = formOf(node);
  const usesConstant = operandsOf(node).some((atom) => atom.kind === "constant");
  return [...(form ? [form] : []), ...(usesConstant ? ["use of immortal data"] : [])];
}

/** The kind of reuse that a heap operation is, if it is one. Outside the IR, a step is at work. */
export function reuseIn(operation: HeapOperation, cell: Cell, node?: Node): string | undefined {
  const { kind } = cell.layout;
  if (operation === "reset") {
    return `${kind} cell emptied by ${node?.kind === "release" ? "release" : "reset"}`;
  }
  if (node?.kind !== "let") {
    return operation === "reuse" ? `${kind} cell reused by a step` : undefined;
  }
  const { value } = node;
  if (operation === "alloc" && value.kind === "reuse") return `${kind} cell shared, so not reused`;
  if (operation !== "reuse") return undefined;
  if (value.kind === "primitive") return `${kind} reused by ${value.name}`;
  const skipsStores = value.kind === "reuse" && value.unchanged.includes(true);
  return `${kind} cell reused${skipsStores ? ", with stores skipped" : ""}`;
}
