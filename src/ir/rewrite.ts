/**
 * Rebuilding IR nodes with some of their parts replaced. A node in which nothing changes is kept.
 * Nodes are written out field by field, since a spread is ten times slower on so many kinds.
 */
import type {
  Atom,
  Block,
  Expr,
  Instruction,
  IrFunction,
  Join,
  Program,
  Shape,
  Terminator,
  Variable,
} from "./ir.js";
import { isLetOf } from "./walk.js";

export type AtomMap = (atom: Atom) => Atom;

/** Like `map`, but gives the same array if every item is the same. */
function mapItems<Item>(items: readonly Item[], map: (item: Item) => Item): readonly Item[] {
  let mapped: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = map(items[index]);
    if (item !== items[index]) (mapped ??= [...items])[index] = item;
  }
  return mapped ?? items;
}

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
      return { kind: expr.kind, callee: expr.callee, args: expr.args.map(map) };
    case "primitive":
      return { kind: "primitive", name: expr.name, args: expr.args.map(map) };
    case "construct":
      return { kind: "construct", shape: expr.shape, args: expr.args.map(map) };
    case "apply":
      return { kind: "apply", closure: map(expr.closure), args: expr.args.map(map) };
    case "project":
      return { kind: "project", cell: map(expr.cell), shape: expr.shape, index: expr.index };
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
  const { place } = end;
  switch (end.kind) {
    case "return":
      return { kind: "return", values: end.values.map(map), place };
    case "tailCall":
      return { kind: "tailCall", callee: end.callee, args: end.args.map(map), place };
    case "tailApply":
      return { kind: "tailApply", closure: map(end.closure), args: end.args.map(map), place };
    case "jump":
      return { kind: "jump", label: end.label, args: end.args.map(map), place };
    case "loop":
      return { kind: "loop", label: end.label, args: end.args.map(map), body: end.body, place };
    case "case": {
      const { family, arms, fallback } = end;
      return { kind: "case", subject: map(end.subject), family, arms, fallback, place };
    }
    case "switch":
      return {
        kind: "switch",
        subject: map(end.subject),
        arms: end.arms,
        fallback: end.fallback,
        place,
      };
    case "fail":
      return { kind: "fail", parts: end.parts.map(map), place };
  }
}

/** Replaces the blocks directly inside a terminator, in order. */
export function mapBranches(end: Terminator, map: (block: Block) => Block): Terminator {
  const { place } = end;
  if (end.kind === "loop") {
    const body = map(end.body);
    return body === end.body
      ? end
      : { kind: "loop", label: end.label, args: end.args, body, place };
  }
  if (end.kind === "case") {
    const arms = mapItems(end.arms, (arm) => {
      const body = map(arm.body);
      return body === arm.body ? arm : { shape: arm.shape, body };
    });
    const fallback = end.fallback && map(end.fallback);
    if (arms === end.arms && fallback === end.fallback) return end;
    return { kind: "case", subject: end.subject, family: end.family, arms, fallback, place };
  }
  if (end.kind === "switch") {
    const arms = mapItems(end.arms, (arm) => {
      const body = map(arm.body);
      return body === arm.body ? arm : { value: arm.value, body };
    });
    const fallback = map(end.fallback);
    if (arms === end.arms && fallback === end.fallback) return end;
    return { kind: "switch", subject: end.subject, arms, fallback, place };
  }
  return end;
}

export function withJoinBody(join: Join, body: Block): Join {
  return body === join.body ? join : { kind: "join", label: join.label, body, place: join.place };
}

export function withBody(fn: IrFunction, body: Block): IrFunction {
  return body === fn.body ? fn : { ...fn, body };
}

/** Replaces the blocks directly inside a block, in order. */
export function mapInnerBlocks(block: Block, map: (inner: Block) => Block): Block {
  const instructions = mapItems(block.instructions, (instruction) =>
    instruction.kind === "join" ? withJoinBody(instruction, map(instruction.body)) : instruction,
  );
  const end = mapBranches(block.end, map);
  return instructions === block.instructions && end === block.end ? block : { instructions, end };
}

/** Rewrites every block, the inner ones first. `rewrite` is also given the block as it was. */
export function mapBlocks(body: Block, rewrite: (block: Block, original: Block) => Block): Block {
  const visit = (block: Block): Block => rewrite(mapInnerBlocks(block, visit), block);
  return visit(body);
}

export function mapInstructions(body: Block, map: (each: Instruction) => Instruction): Block {
  return mapBlocks(body, (block) => {
    const instructions = mapItems(block.instructions, map);
    return instructions === block.instructions ? block : { instructions, end: block.end };
  });
}

/** Replaces each instruction by any number. `replace` is also given the instruction as it was. */
export function flatMapInstructions(
  body: Block,
  replace: (instruction: Instruction, original: Instruction) => readonly Instruction[],
): Block {
  return mapBlocks(body, (block, original) => {
    const instructions: Instruction[] = [];
    let isSame = true;
    block.instructions.forEach((instruction, index) => {
      const replacement = replace(instruction, original.instructions[index]);
      isSame &&= replacement.length === 1 && replacement[0] === instruction;
      for (const each of replacement) instructions.push(each);
    });
    return isSame ? block : { instructions, end: block.end };
  });
}

/** Replaces the uses of variables throughout a block that has no counts yet. */
export function substitute(block: Block, map: AtomMap): Block {
  return mapBlocks(block, ({ instructions, end }) => ({
    instructions: instructions.map((each) =>
      each.kind === "let"
        ? {
            kind: "let",
            targets: each.targets,
            value: mapExprAtoms(each.value, map),
            place: each.place,
          }
        : each,
    ),
    end: mapEndAtoms(end, map),
  }));
}

export function mapBodies(program: Program, rewrite: (fn: IrFunction) => Block): Program {
  return { ...program, functions: program.functions.map((fn) => withBody(fn, rewrite(fn))) };
}

/** Puts other shapes in place of some, wherever a cell is built or read. */
export function withShapes(program: Program, shapes: ReadonlyMap<Shape, Shape>): Program {
  const replace = (each: Instruction): Instruction => {
    if (!isLetOf(each, "construct") && !isLetOf(each, "project")) return each;
    const shape = shapes.get(each.value.shape);
    return shape ? { ...each, value: { ...each.value, shape } } : each;
  };
  return mapBodies(program, (fn) => mapInstructions(fn.body, replace));
}
