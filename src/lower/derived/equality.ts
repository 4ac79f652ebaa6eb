/** Structural equality, by type. */
import { builtinName } from "../../resolve/primitives.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { intLiteral, returning } from "../../ir/build.js";
import type { Atom, DataShape, Terminator } from "../../ir/ir.js";
import type { Type } from "../../types/typed.js";
import type { Frame } from "../unit.js";
import { compareArrays } from "./arrays.js";
import { type Derivation, derive, onEachConstructor } from "./derive.js";

const FALSE = intLiteral(false);

function isCompound(frame: Frame, type: Type): boolean {
  if (builtinName(type) === "Array") return true;
  return frame.layouts.repr(type) === "ref" && frame.layouts.hasFamily(type);
}

/** The simple fields go first, so that a list or a spine is compared by a tail call. */
function compareFields(
  frame: Frame,
  type: Type,
  shape: DataShape,
  cells: readonly Atom[],
  span: Span,
): Terminator {
  const fields = frame.layouts.family(type).fieldTypes[shape.tag].map((fieldType, index) => ({
    type: fieldType,
    args: cells.map((cell) => frame.project(cell, shape, index, span)),
  }));
  const compound = fields.filter((field) => isCompound(frame, field.type));
  const simple = fields.filter((field) => !isCompound(frame, field.type));
  const last = compound.pop();
  for (const { type, args } of [...simple, ...compound]) {
    frame.exitUnless(emitEquality(frame, type, args[0], args[1], span), span, () =>
      returning(FALSE, span),
    );
  }
  if (!last) return returning(intLiteral(true), span);
  return {
    kind: "tailCall",
    callee: derive(frame.unit, EQUAL, last.type, span),
    args: last.args,
    place: span,
  };
}

const EQUAL: Derivation = {
  job: "equal",
  params: ["left", "right"],
  body: (frame, type, [left, right], span) => {
    if (builtinName(type) === "Array") {
      return compareArrays(frame, type, [left, right], span, emitEquality);
    }
    return onEachConstructor(frame, type, left, span, (shape) => {
      const family = frame.layouts.family(type).shapes;
      const compare = (): Terminator => compareFields(frame, type, shape, [left, right], span);
      if (family.length === 1) return compare();
      const arms = [{ shape, body: frame.block(compare) }];
      const fallback = frame.block(() => returning(FALSE, span));
      return { kind: "case", subject: right, family, arms, fallback, place: span };
    });
  },
};

export function emitEquality(frame: Frame, type: Type, left: Atom, right: Atom, span: Span): Atom {
  const args = [left, right];
  const repr = frame.layouts.repr(type);
  if (repr !== "ref") return frame.primitive(`${repr}_eq`, args, span, "equal");
  if (isCompound(frame, type)) {
    return frame.bind(
      "equal",
      "int",
      { kind: "call", callee: derive(frame.unit, EQUAL, type, span), args },
      span,
    );
  }
  switch (builtinName(type)) {
    case "String":
      return frame.primitive("string_eq", args, span, "equal");
    case "Signal":
    case "Chan":
      return frame.primitive("same_cell", args, span, "equal");
    default:
      return FALSE;
  }
}
