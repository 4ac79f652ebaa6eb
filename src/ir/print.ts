/** The IR as text, one instruction a line. */
import { bytesToText } from "../values/bytes.js";
import { formatFloat } from "../values/float.js";
import type {
  Atom,
  Block,
  Expr,
  Instruction,
  IrFunction,
  Label,
  Program,
  Release,
  Shape,
  Terminator,
  Variable,
} from "./ir.js";
import { type Node, forEachNode, operandsOf } from "./walk.js";

export function printVariable(variable: Variable): string {
  return `${variable.name}.${variable.id}`;
}

export function printAtom(atom: Atom): string {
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
      return atom.shape.name;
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

function printArguments(atoms: readonly Atom[]): string {
  return `(${atoms.map(printAtom).join(", ")})`;
}

function printBinder(variable: Variable, borrowed = false): string {
  const repr = variable.repr === "ref" ? "" : `: ${variable.repr}`;
  return `${borrowed ? "borrowed " : ""}${printVariable(variable)}${repr}`;
}

function printField(shape: Shape, index: number): string {
  return `${shape.name}[${index}]`;
}

function printExpr(expr: Expr): string {
  switch (expr.kind) {
    case "call":
    case "pap":
      return `${expr.kind} ${expr.callee} ${printArguments(expr.args)}`;
    case "apply":
      return `apply ${printAtom(expr.closure)} ${printArguments(expr.args)}`;
    case "primitive":
      return `${expr.name} ${printArguments(expr.args)}`;
    case "construct":
      return `ctor ${expr.shape.name} ${printArguments(expr.args)}`;
    case "project":
      return `proj ${printField(expr.shape, expr.index)} ${printAtom(expr.cell)}`;
    case "global":
      return `global ${expr.name}`;
    case "reset":
      return `reset ${expr.shape.name} ${printVariable(expr.cell)}`;
    case "reuse": {
      const fields = expr.args.map((arg, i) => `${expr.unchanged[i] ? "=" : ""}${printAtom(arg)}`);
      return `reuse ${printVariable(expr.token)} in ${expr.shape.name} (${fields.join(", ")})`;
    }
    case "holeOpen":
      return "hole_open";
    case "holeLink":
      return `hole_link ${printField(expr.shape, expr.index)} ${printArguments([expr.hole, expr.cell])}`;
    case "holeClose":
      return `hole_close ${printArguments([expr.hole, expr.value])}`;
  }
}

function printRelease({ cell, shape, kept, token, unique }: Release): string {
  const fields = kept.map((field) => (field ? printVariable(field) : "_")).join(", ");
  const release = `release ${unique ? "unique " : ""}${printVariable(cell)} as ${shape.name} (${fields})`;
  return token ? `let ${printBinder(token)} = ${release}` : release;
}

function printLabel(label: Label): string {
  const params = label.params.map((param, index) => printBinder(param, label.borrowed?.[index]));
  return `@${label.id} (${params.join(", ")})`;
}

/** One line: an instruction or terminator without the blocks inside it. */
export function printInstruction(node: Node): string {
  switch (node.kind) {
    case "let":
      return `let ${node.targets.map((target) => printBinder(target)).join(", ")} = ${printExpr(node.value)}`;
    case "inc":
    case "dec":
    case "free":
      return `${node.kind} ${printVariable(node.variable)}`;
    case "release":
      return printRelease(node);
    case "join":
      return `join ${printLabel(node.label)}`;
    case "return":
      return `ret ${node.values.map(printAtom).join(", ")}`;
    case "tailCall":
      return `tail call ${node.callee} ${printArguments(node.args)}`;
    case "tailApply":
      return `tail apply ${printAtom(node.closure)} ${printArguments(node.args)}`;
    case "jump":
      return `jump @${node.label.id} ${printArguments(node.args)}`;
    case "loop":
      return `loop ${printLabel(node.label)} from ${printArguments(node.args)}`;
    case "case":
    case "switch":
      return `${node.kind} ${printAtom(node.subject)}`;
    case "fail":
      return `fail ${printArguments(node.parts)}`;
  }
}

/** Deeper blocks are not indented further, so that the text stays linear in the program. */
const MAX_INDENT = 40;

class Lines {
  readonly lines: string[] = [];

  add(depth: number, text: string): void {
    this.lines.push("  ".repeat(Math.min(depth, MAX_INDENT)) + text);
  }

  nested(depth: number, opening: string, block: Block): void {
    this.add(depth, `${opening} {`);
    for (const instruction of block.instructions) this.instruction(depth + 1, instruction);
    this.terminator(depth + 1, block.end);
    this.add(depth, "}");
  }

  private instruction(depth: number, instruction: Instruction): void {
    const text = printInstruction(instruction);
    if (instruction.kind === "join") this.nested(depth, text, instruction.body);
    else this.add(depth, text);
  }

  private terminator(depth: number, end: Terminator): void {
    if (end.kind === "loop") return this.nested(depth, printInstruction(end), end.body);
    this.add(depth, printInstruction(end));
    if (end.kind !== "case" && end.kind !== "switch") return;
    for (const arm of end.arms) {
      this.nested(depth, `| ${"shape" in arm ? arm.shape.name : arm.value}`, arm.body);
    }
    if (end.fallback) this.nested(depth, "| _", end.fallback);
  }
}

export function printFunction(fn: IrFunction): string {
  const params = fn.params.map((param, index) => printBinder(param, fn.borrowed[index]));
  const text = new Lines();
  text.nested(0, `fun ${fn.name} (${params.join(", ")}): ${fn.results.join(", ")}`, fn.body);
  return text.lines.join("\n") + "\n";
}

function printConstants(functions: readonly IrFunction[]): string[] {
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
    .sort((left, right) => left.id - right.id)
    .map(({ id, shape, fields }) => `constant %${id} = ${shape.name} ${printArguments(fields)}\n`);
}

/** Prints the functions that `shown` accepts, with the constants and globals that go with them. */
export function printProgram(
  program: Program,
  shown: (fn: IrFunction) => boolean = (): boolean => true,
): string {
  const functions = program.functions.filter(shown);
  const names = new Set(functions.map((fn) => fn.name));
  const globals = program.globals
    .filter((global) => names.has(global.initialiser))
    .map((global) => `global ${global.name}: ${global.repr} = ${global.initialiser}\n`);
  const declarations = [...printConstants(functions), ...globals].join("");
  return [declarations, ...functions.map(printFunction)].filter(Boolean).join("\n");
}
