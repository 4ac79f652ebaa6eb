/** Source literals as IR literals. */
import type { Place } from "../support/diagnostics/diagnostic.js";
import { UNIT, intLiteral } from "../ir/build.js";
import type { Atom, Literal } from "../ir/ir.js";
import type { Expression, Literal as SourceLiteral, Type } from "../types/typed.js";
import { textToBytes } from "../support/values/bytes.js";
import { CONS_TAG, NIL_TAG } from "./layouts.js";
import type { Frame, Unit } from "./unit.js";

export function lowerLiteral(literal: SourceLiteral): Literal {
  switch (literal.kind) {
    case "int":
      return intLiteral(BigInt.asIntN(64, BigInt(literal.digits)));
    case "float":
      return { kind: "float", value: Number(literal.digits) };
    case "string":
      return { kind: "string", bytes: textToBytes(literal.text) };
    case "bool":
      return intLiteral(literal.value);
    case "unit":
      return UNIT;
  }
}

/** A constructor without fields. */
export function bareConstructor(unit: Unit, type: Type, tag: number): Literal {
  if (unit.layouts.repr(type) === "int") return intLiteral(tag);
  return { kind: "immediate", shape: unit.layouts.family(type).shapes[tag] };
}

export function buildList(
  frame: Frame,
  type: Type,
  items: readonly Atom[],
  place: Place,
  hint = "list",
): Atom {
  const cons = frame.layouts.family(type).shapes[CONS_TAG];
  const list = items.reduceRight<Atom>(
    (rest, item, index) => frame.construct(cons, [item, rest], place, index === 0 ? hint : "list"),
    bareConstructor(frame.unit, type, NIL_TAG),
  );
  frame.listLengths.set(list, items.length);
  return list;
}

function constantFields(unit: Unit, fields: readonly Expression[]): Literal[] | undefined {
  const literals: Literal[] = [];
  for (const field of fields) {
    const literal = constantData(unit, field);
    if (!literal) return undefined;
    literals.push(literal);
  }
  return literals;
}

function constantCell(
  unit: Unit,
  type: Type,
  tag: number,
  fields: readonly Expression[],
): Literal | undefined {
  if (fields.length === 0) return bareConstructor(unit, type, tag);
  const literals = constantFields(unit, fields);
  return literals && unit.constant(unit.layouts.family(type).shapes[tag], literals);
}

function negated(literal: Literal | undefined): Literal | undefined {
  if (literal?.kind === "int") return intLiteral(BigInt.asIntN(64, -literal.value));
  return literal?.kind === "float" ? { kind: "float", value: -literal.value } : undefined;
}

/** The expression as immortal data, if it is made of constructors and literals alone. */
export function constantData(unit: Unit, expression: Expression): Literal | undefined {
  const { type } = expression;
  if (expression.kind === "literal") return lowerLiteral(expression.literal);
  if (expression.kind === "construct") {
    return constantCell(unit, type, expression.tag, expression.fields);
  }
  if (expression.kind === "pair") {
    return constantCell(unit, type, 0, [expression.first, expression.second]);
  }
  if (expression.kind === "unary" && expression.operator === "-") {
    return negated(constantData(unit, expression.operand));
  }
  if (expression.kind !== "list") return undefined;
  const cons = unit.layouts.family(type).shapes[CONS_TAG];
  return constantFields(unit, expression.items)?.reduceRight(
    (rest, item) => unit.constant(cons, [item, rest]),
    bareConstructor(unit, type, NIL_TAG),
  );
}
