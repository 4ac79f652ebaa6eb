/** The IR as text, one instruction a line. A listing of a whole program reads back: see `text/`. */
import type { Atom, Block, Instruction, IrFunction, Program, Terminator } from "./ir.js";
import { ShapeDeclarations, printHeader } from "./text/header.js";
import { Notation, printParameters } from "./text/notation.js";
import { type Node, constantsIn } from "./walk.js";

export { printVariable } from "./text/notation.js";

/** For people: shapes go by their source names, even where two have one name. */
const PLAIN = new Notation((shape) => shape.name);

export function printAtom(atom: Atom): string {
  return PLAIN.atom(atom);
}

/** One line: an instruction or terminator without the blocks inside it. */
export function printInstruction(node: Node): string {
  return PLAIN.node(node);
}

/** Deeper blocks are not indented further, so that the text stays linear in the program. */
const MAX_INDENT = 40;

class FunctionPrinter {
  private readonly lines: string[] = [];

  constructor(private readonly notation: Notation) {}

  print(fn: IrFunction): string {
    const keyword = this.notation !== PLAIN && fn.origin === "library" ? "library fun" : "fun";
    this.nested(
      0,
      `${keyword} ${fn.name} ${printParameters(fn)}: ${fn.results.join(", ")}`,
      fn.body,
    );
    return this.lines.join("\n") + "\n";
  }

  private add(depth: number, text: string): void {
    this.lines.push("  ".repeat(Math.min(depth, MAX_INDENT)) + text);
  }

  private nested(depth: number, opening: string, block: Block): void {
    this.add(depth, `${opening} {`);
    for (const instruction of block.instructions) this.instruction(depth + 1, instruction);
    this.terminator(depth + 1, block.end);
    this.add(depth, "}");
  }

  private instruction(depth: number, instruction: Instruction): void {
    const text = this.notation.node(instruction);
    if (instruction.kind === "join") this.nested(depth, text, instruction.body);
    else this.add(depth, text);
  }

  private terminator(depth: number, end: Terminator): void {
    const { notation } = this;
    if (end.kind === "loop") return this.nested(depth, notation.node(end), end.body);
    this.add(depth, notation.node(end));
    if (end.kind !== "case" && end.kind !== "switch") return;
    for (const arm of end.arms) {
      this.nested(depth, `| ${"shape" in arm ? notation.nameOf(arm.shape) : arm.value}`, arm.body);
    }
    if (end.fallback) this.nested(depth, `| _${this.restOfFamily(end)}`, end.fallback);
  }

  private restOfFamily(end: Terminator): string {
    if (end.kind !== "case" || this.notation === PLAIN) return "";
    const taken = new Set(end.arms.map((arm) => arm.shape.tag));
    const rest = end.family.filter((shape) => !taken.has(shape.tag));
    return ` (${rest.map(this.notation.nameOf).join(", ")})`;
  }
}

export function printFunction(fn: IrFunction): string {
  return new FunctionPrinter(PLAIN).print(fn);
}

function printParts(
  program: Program,
  functions: readonly IrFunction[],
  notation: Notation,
): string[] {
  const names = new Set(functions.map((fn) => fn.name));
  const bodies = functions.map((fn) => new FunctionPrinter(notation).print(fn));
  const constants = constantsIn(functions).map(
    ({ id, shape, fields }) =>
      `constant %${id} = ${notation.nameOf(shape)} ${notation.args(fields)}\n`,
  );
  const globals = program.globals
    .filter((global) => names.has(global.initialiser))
    .map((global) => `global ${global.name}: ${global.repr} = ${global.initialiser}\n`);
  return [[...constants, ...globals].join(""), ...bodies];
}

/**
 * Prints the functions that `shown` accepts, with the constants and globals that go with them.
 * If that is all of them, the text is a `.rcir` program, with the user's functions first.
 */
export function printProgram(
  program: Program,
  shown: (fn: IrFunction) => boolean = (): boolean => true,
): string {
  const functions = program.functions.filter(shown);
  if (functions.length < program.functions.length) {
    return printParts(program, functions, PLAIN).filter(Boolean).join("\n");
  }
  const usersFirst = functions.toSorted(
    (left, right) => Number(right.origin === "user") - Number(left.origin === "user"),
  );
  const shapes = new ShapeDeclarations(program.packing);
  const parts = printParts(program, usersFirst, new Notation((shape) => shapes.nameOf(shape)));
  return [printHeader(program), shapes.text, ...parts].filter(Boolean).join("\n");
}
