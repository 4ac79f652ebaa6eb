/** Rebuilding IR nodes with some of their parts replaced. */
import type {
  Atom,
  Block,
  Expr,
  Instruction,
  IrFunction,
  Program,
  Terminator,
  Variable,
} from "./ir.js";

export type AtomMap = (atom: Atom) => Atom;

/** For an operand that can only be a variable. */
function mapVariable(variable: Variable, map: AtomMap): Variable {
  const atom = map(variable);
  if (atom.kind !== "variable") throw new Error(`${variable.name} must stay a variable`);
  return atom;
}

export function mapExprAtoms(expr: Expr, map: AtomMap): Expr {
  switch (expr.kind) {
    case "call":
    case "pap":
    case "primitive":
    case "construct":
      return { ...expr, args: expr.args.map(map) };
    case "apply":
      return { ...expr, closure: map(expr.closure), args: expr.args.map(map) };
    case "project":
      return { ...expr, cell: map(expr.cell) };
    case "reset":
      return { ...expr, cell: mapVariable(expr.cell, map) };
    case "reuse":
      return { ...expr, token: mapVariable(expr.token, map), args: expr.args.map(map) };
    case "holeLink":
      return { ...expr, hole: mapVariable(expr.hole, map), cell: mapVariable(expr.cell, map) };
    case "holeClose":
      return { ...expr, hole: mapVariable(expr.hole, map), value: map(expr.value) };
    case "global":
    case "holeOpen":
      return expr;
  }
}

/** Replaces the terminator's own operands, and leaves the blocks inside it. */
export function mapEndAtoms(end: Terminator, map: AtomMap): Terminator {
  switch (end.kind) {
    case "return":
      return { ...end, values: end.values.map(map) };
    case "tailCall":
    case "jump":
    case "loop":
      return { ...end, args: end.args.map(map) };
    case "tailApply":
      return { ...end, closure: map(end.closure), args: end.args.map(map) };
    case "case":
    case "switch":
      return { ...end, subject: map(end.subject) };
    case "fail":
      return { ...end, parts: end.parts.map(map) };
  }
}

/** Replaces the blocks directly inside a terminator, in order. */
export function mapBranches(end: Terminator, map: (block: Block) => Block): Terminator {
  if (end.kind === "loop") return { ...end, body: map(end.body) };
  if (end.kind === "case") {
    const arms = end.arms.map((arm) => ({ shape: arm.shape, body: map(arm.body) }));
    return { ...end, arms, fallback: end.fallback && map(end.fallback) };
  }
  if (end.kind === "switch") {
    const arms = end.arms.map((arm) => ({ value: arm.value, body: map(arm.body) }));
    return { ...end, arms, fallback: map(end.fallback) };
  }
  return end;
}

/** Rewrites every block, the inner ones first. `rewrite` is also given the block as it was. */
export function mapBlocks(block: Block, rewrite: (block: Block, original: Block) => Block): Block {
  const inner = (nested: Block): Block => mapBlocks(nested, rewrite);
  const instructions = block.instructions.map((instruction) =>
    instruction.kind === "join" ? { ...instruction, body: inner(instruction.body) } : instruction,
  );
  return rewrite({ instructions, end: mapBranches(block.end, inner) }, block);
}

/** Replaces each instruction by any number. `replace` is also given the instruction as it was. */
export function flatMapInstructions(
  block: Block,
  replace: (instruction: Instruction, original: Instruction) => readonly Instruction[],
): Block {
  return mapBlocks(block, ({ instructions, end }, original) => ({
    instructions: instructions.flatMap((each, index) =>
      replace(each, original.instructions[index]),
    ),
    end,
  }));
}

/** Replaces the uses of variables throughout a block that has no counts yet. */
export function substitute(block: Block, map: AtomMap): Block {
  return mapBlocks(block, ({ instructions, end }) => ({
    instructions: instructions.map((instruction) =>
      instruction.kind === "let"
        ? { ...instruction, value: mapExprAtoms(instruction.value, map) }
        : instruction,
    ),
    end: mapEndAtoms(end, map),
  }));
}

export function mapBodies(program: Program, rewrite: (fn: IrFunction) => Block): Program {
  return { ...program, functions: program.functions.map((fn) => ({ ...fn, body: rewrite(fn) })) };
}
