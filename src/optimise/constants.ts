/** Data that is built from literals alone is built once, at compile time, and is never counted. */
import type { Atom, Block, Constant, DataShape, Literal, Program } from "../ir/ir.js";
import { flatMapInstructions, mapBodies, substitute } from "../ir/rewrite.js";
import { forEachNode, isLetOf, operandsOf } from "../ir/walk.js";

function isLiteral(atom: Atom): atom is Literal {
  return atom.kind !== "variable";
}

/** A constant's id is above those of the constants in it, so the outermost have the greatest. */
function firstFreeId(program: Program): number {
  let free = 0;
  for (const fn of program.functions) {
    forEachNode(fn.body, (node) => {
      for (const atom of operandsOf(node)) {
        if (atom.kind === "constant") free = Math.max(free, atom.id + 1);
      }
    });
  }
  return free;
}

function hoist(body: Block, make: (shape: DataShape, fields: Literal[]) => Constant): Block {
  const constants = new Map<Atom, Atom>();
  const replaced = (atom: Atom): Atom => constants.get(atom) ?? atom;
  forEachNode(body, (node) => {
    if (!isLetOf(node, "construct") || node.value.shape.kind !== "data") return;
    const fields = node.value.args.map(replaced);
    if (fields.every(isLiteral)) constants.set(node.targets[0], make(node.value.shape, fields));
  });
  if (constants.size === 0) return body;
  const rest = flatMapInstructions(body, (each) =>
    each.kind === "let" && constants.has(each.targets[0]) ? [] : [each],
  );
  return substitute(rest, replaced);
}

export function hoistConstants(program: Program): Program {
  let nextId = firstFreeId(program);
  return mapBodies(program, (fn) =>
    hoist(fn.body, (shape, fields) => ({ kind: "constant", id: nextId++, shape, fields })),
  );
}
