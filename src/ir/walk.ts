/** Reading the IR: what a node uses, binds and contains. */
import type {
  Atom,
  Block,
  Constant,
  Expr,
  Instruction,
  IrFunction,
  Let,
  Shape,
  Terminator,
  Variable,
} from "./ir.js";

export type Node = Instruction | Terminator;

const NONE: readonly never[] = [];

export function isVariable(atom: Atom): atom is Variable {
  return atom.kind === "variable";
}

/** A reference, a token or a hole: a variable that is not a scalar. */
export function isTracked(atom: Atom): atom is Variable {
  return atom.kind === "variable" && atom.repr !== "int" && atom.repr !== "float";
}

export function operandsOfExpr(expr: Expr): readonly Atom[] {
  switch (expr.kind) {
    case "call":
    case "pap":
    case "primitive":
    case "construct":
      return expr.args;
    case "apply":
      return [expr.closure, ...expr.args];
    case "project":
    case "reset":
      return [expr.cell];
    case "reuse":
      return [expr.token, ...expr.args];
    case "holeLink":
      return [expr.hole, expr.cell];
    case "holeClose":
      return [expr.hole, expr.value];
    case "global":
    case "holeOpen":
      return [];
  }
}

/** The atoms that the node itself uses, leaving out the blocks inside it. */
export function operandsOf(node: Node): readonly Atom[] {
  switch (node.kind) {
    case "let":
      return operandsOfExpr(node.value);
    case "inc":
    case "dec":
    case "free":
      return [node.variable];
    case "release":
      return [node.cell, ...node.kept.filter((field) => field !== undefined)];
    case "join":
      return NONE;
    case "return":
      return node.values;
    case "tailCall":
    case "jump":
    case "loop":
      return node.args;
    case "tailApply":
      return [node.closure, ...node.args];
    case "case":
    case "switch":
      return [node.subject];
    case "fail":
      return node.parts;
  }
}

export function variablesBoundBy(node: Node): readonly Variable[] {
  if (node.kind === "let") return node.targets;
  if (node.kind === "join" || node.kind === "loop") return node.label.params;
  if (node.kind === "release" && node.token) return [node.token];
  return NONE;
}

export function blocksInside(node: Node): readonly Block[] {
  if (node.kind === "join" || node.kind === "loop") return [node.body];
  if (node.kind !== "case" && node.kind !== "switch") return NONE;
  const bodies = node.arms.map((arm) => arm.body);
  if (node.fallback) bodies.push(node.fallback);
  return bodies;
}

export function armFor(end: Terminator & { kind: "case" | "switch" }, tag: bigint): Block {
  const arm =
    end.kind === "case"
      ? end.arms.find(({ shape }) => BigInt(shape.tag) === tag)
      : end.arms.find(({ value }) => value === tag);
  return arm?.body ?? end.fallback!;
}

/** Visits every instruction and terminator, each before the blocks inside it. */
export function forEachNode(block: Block, visit: (node: Node) => void): void {
  for (const instruction of block.instructions) {
    visit(instruction);
    if (instruction.kind === "join") forEachNode(instruction.body, visit);
  }
  const { end } = block;
  visit(end);
  if (end.kind === "loop") forEachNode(end.body, visit);
  if (end.kind !== "case" && end.kind !== "switch") return;
  for (const arm of end.arms) forEachNode(arm.body, visit);
  if (end.fallback) forEachNode(end.fallback, visit);
}

export function someNode(block: Block, test: (node: Node) => boolean): boolean {
  for (const instruction of block.instructions) {
    if (test(instruction)) return true;
    if (instruction.kind === "join" && someNode(instruction.body, test)) return true;
  }
  return test(block.end) || blocksInside(block.end).some((inner) => someNode(inner, test));
}

export function countUses(block: Block): Map<Variable, number> {
  const uses = new Map<Variable, number>();
  forEachNode(block, (node) => {
    for (const atom of operandsOf(node)) {
      if (isVariable(atom)) uses.set(atom, (uses.get(atom) ?? 0) + 1);
    }
  });
  return uses;
}

/** The expression that binds each variable, for the `let`s with one target. */
export function definitionsIn(block: Block): Map<Variable, Expr> {
  const definitions = new Map<Variable, Expr>();
  forEachNode(block, (node) => {
    if (node.kind === "let" && node.targets.length === 1) {
      definitions.set(node.targets[0], node.value);
    }
  });
  return definitions;
}

export type LetOf<Kind extends Expr["kind"]> = Let & { readonly value: { readonly kind: Kind } };

export function isLetOf<Kind extends Expr["kind"]>(node: Node, kind: Kind): node is LetOf<Kind> {
  return node.kind === "let" && node.value.kind === kind;
}

export interface DirectCall {
  readonly callee: string;
  readonly args: readonly Atom[];
}

export function directCallIn(node: Node): DirectCall | undefined {
  if (node.kind === "tailCall") return node;
  return isLetOf(node, "call") ? node.value : undefined;
}

/** The shape of the cell that the node makes, if it makes one. */
export function shapeBuiltBy(node: Node): Shape | undefined {
  return isLetOf(node, "construct") || isLetOf(node, "reuse") ? node.value.shape : undefined;
}

export function functionsByName(functions: readonly IrFunction[]): Map<string, IrFunction> {
  return new Map(functions.map((fn) => [fn.name, fn]));
}

/** Those inside other constants too, each after its fields. */
export function constantsIn(functions: readonly IrFunction[]): Constant[] {
  const found = new Set<Atom>();
  for (const fn of functions) {
    forEachNode(fn.body, (node) => operandsOf(node).forEach((atom) => found.add(atom)));
  }
  // A set's iterator also visits what is added on the way.
  for (const atom of found) {
    if (atom.kind === "constant") atom.fields.forEach((field) => found.add(field));
  }
  return [...found]
    .filter((atom) => atom.kind === "constant")
    .sort((left, right) => left.id - right.id);
}
