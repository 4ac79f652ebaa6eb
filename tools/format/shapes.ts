/** What the style asks about a node before it lays the node out. */
import { precedence } from "../../grammar/operators.js";
import type { PatternSyntax, Syntax, TypeSyntax } from "../../grammar/tree.js";

export type Node = Syntax | PatternSyntax | TypeSyntax;
export type Kind<Name> = Extract<Node, { kind: Name }>;
export type Binary = Extract<Node, { left: unknown }>;

function levelOf(node: Binary): string | number {
  return node.kind === "infix" ? precedence(node.operator) : node.kind;
}

/** The operands of a run of operators that bind alike, as in `a + b - c`. */
export function operandsOf(root: Binary): Node[] {
  const operands: Node[] = [];
  const pending: Node[] = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ("left" in node && levelOf(node) === levelOf(root)) pending.push(node.right, node.left);
    else operands.push(node);
  }
  return operands;
}

export function isPipeline(node: Node): boolean {
  return node.kind === "infix" && (node.operator === "|>" || node.operator === ">>");
}

/** A list, a record or a tuple: one that does not fit has its items on lines between its brackets. */
export function isCollection(node: Node): boolean {
  if (node.kind === "group") return node.items.length > 1;
  return node.kind === "list" || node.kind === "record" || node.kind === "update";
}

/** Whether it can start at the end of a line and go on below. */
export function hangs(node: Node): boolean {
  if (node.kind === "group" && node.items.length === 1) return hangs(node.items[0]);
  if (node.kind === "infix") return isPipeline(node) && hangs(operandsOf(node)[0]);
  return node.kind === "lambda" || isCollection(node);
}

export function isLiteral(node: Node): boolean {
  return (node.kind === "prefix" ? node.operand : node).kind === "constant";
}
