/** Replacing literals throughout a program, those inside constants included. */
import type { Atom, Constant, Literal, Program } from "../ir/ir.js";
import { mapBodies, substitute } from "../ir/rewrite.js";
import { constantsIn } from "../ir/walk.js";

/**
 * `replace` is given a constant once, with its fields already replaced. It must keep the rule that
 * a constant's id is above those of the constants in it.
 */
export function mapLiterals(program: Program, replace: (literal: Literal) => Literal): Program {
  const constants = new Map<Constant, Literal>();
  const mapLiteral = (literal: Literal): Literal =>
    literal.kind === "constant" ? constants.get(literal)! : replace(literal);
  for (const constant of constantsIn(program.functions)) {
    constants.set(constant, replace({ ...constant, fields: constant.fields.map(mapLiteral) }));
  }
  const mapAtom = (atom: Atom): Atom => (atom.kind === "variable" ? atom : mapLiteral(atom));
  return mapBodies(program, (fn) => substitute(fn.body, mapAtom));
}
