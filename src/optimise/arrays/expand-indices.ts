/** Writes out the check and the arithmetic for each index whose items are known. */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { Builder, asciiLiteral, intLiteral } from "../../ir/build.js";
import { removeDeadCode } from "../../ir/dead-code.js";
import type { Atom, Block, IrFunction, Program, Terminator } from "../../ir/ir.js";
import { mapBlocks, substitute } from "../../ir/rewrite.js";
import { definitionsIn } from "../../ir/walk.js";
import { knownVector } from "./fold-vectors.js";
import { following, isOperation, rewriteUsersOf } from "../../ir/analysis/array-operations.js";

function badIndex(out: Builder, array: Atom, items: readonly Atom[], place: Place): Terminator {
  const fault = out.primitive(
    "array_index_fault",
    [array, intLiteral(items.length)],
    place,
    "text",
  );
  const listed = items.flatMap((item, axis) => (axis === 0 ? [item] : [asciiLiteral(", "), item]));
  return {
    kind: "fail",
    parts: [asciiLiteral("index ["), ...listed, asciiLiteral("]"), fault],
    place,
  };
}

function emitOffset(out: Builder, array: Atom, items: readonly Atom[], place: Place): Atom {
  const rank = out.primitive("array_rank", [array], place, "rank");
  const extents = items.map((_, axis) =>
    out.primitive("array_extent", [array, intLiteral(axis)], place, "extent"),
  );
  let isValid = out.primitive("int_eq", [rank, intLiteral(items.length)], place, "valid");
  items.forEach((item, axis) => {
    const isInside = out.primitive("int_below", [item, extents[axis]], place, "inside");
    isValid = out.primitive("bool_and", [isValid, isInside], place, "valid");
  });
  out.exitUnless(isValid, place, () => badIndex(out, array, items, place));
  if (items.length === 0) return intLiteral(0);
  return items.reduce((offset, item, axis) => {
    const row = out.primitive("int_mul", [offset, extents[axis]], place, "row");
    return out.primitive("int_add", [row, item], place, "offset");
  });
}

function expandIn(fn: IrFunction): Block {
  const out = Builder.extending(fn);
  const definitions = definitionsIn(fn.body);
  const offsets = new Map<Atom, Atom>();
  const expanded = mapBlocks(fn.body, ({ instructions, end }) =>
    out.block(() => {
      for (const each of instructions) {
        const access = isOperation(each, "array_offset") ? each : undefined;
        const index = access && knownVector(access.value.args[1], definitions);
        if (access && index && !index.rest) {
          offsets.set(
            access.targets[0],
            emitOffset(out, access.value.args[0], index.items, each.place),
          );
        } else {
          out.emit(each);
        }
      }
      return end;
    }),
  );
  return removeDeadCode(substitute(expanded, following(offsets)));
}

export function expandIndices(program: Program): Program {
  return rewriteUsersOf(program, ["array_offset"], expandIn);
}
