/**
 * Reads each field of a cell once, so that one variable stands for it, and takes a field of a pair
 * that was only built to be matched from where the pair got it.
 */
import { removeDeadCode } from "../../ir/dead-code.js";
import type { Atom, Block, Instruction, Shape } from "../../ir/ir.js";
import { mapBranches, substitute, withJoinBody } from "../../ir/rewrite.js";
import { isLetOf, operandsOf } from "../../ir/walk.js";

interface Known {
  readonly shape: Shape;
  readonly atoms: readonly (Atom | undefined)[];
}

export function forwardFields(body: Block): Block {
  const replacements = new Map<Atom, Atom>();
  const replaced = (atom: Atom): Atom => replacements.get(atom) ?? atom;

  function visit(block: Block, outer: ReadonlyMap<Atom, Known>): Block {
    const fields = new Map(outer);
    const instructions = block.instructions.flatMap((each): Instruction | [] => {
      if (each.kind === "join") return withJoinBody(each, visit(each.body, fields));
      // A literal has no cell, so it fitted no pattern of one, and what rebuilds it never runs.
      const source = isLetOf(each, "reset") || isLetOf(each, "reuse") ? each : undefined;
      const old = source && replaced(operandsOf(source)[0]);
      if (source && old && old.kind !== "variable") {
        replacements.set(source.targets[0], old);
        return [];
      }
      if (isLetOf(each, "construct")) {
        fields.set(each.targets[0], {
          shape: each.value.shape,
          atoms: each.value.args.map(replaced),
        });
      }
      if (!isLetOf(each, "project") || each.value.shape.kind !== "data") return each;
      const { shape, index } = each.value;
      const cell = replaced(each.value.cell);
      const before = fields.get(cell);
      const known = before?.shape === shape ? before.atoms : shape.fields.map(() => undefined);
      if (known[index]) replacements.set(each.targets[0], known[index]);
      else fields.set(cell, { shape, atoms: known.with(index, each.targets[0]) });
      return each;
    });
    return { instructions, end: mapBranches(block.end, (branch) => visit(branch, fields)) };
  }

  return removeDeadCode(substitute(visit(body, new Map()), replaced));
}
