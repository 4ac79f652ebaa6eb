/** The strict operators, each chosen by the ground type of its operands. */
import { builtinName } from "../resolve/primitives.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import { failure, intLiteral } from "../ir/build.js";
import type { Atom } from "../ir/ir.js";
import type { BinaryOperator, Type } from "../types/typed.js";
import { emitEquality } from "./derived/equality.js";
import { emitComparison } from "./derived/ordering.js";
import type { Frame } from "./unit.js";

export type StrictOperator = Exclude<BinaryOperator, "&&" | "||">;

const ZERO = intLiteral(0);
const ARITHMETIC = { "+": "add", "-": "sub", "*": "mul", "/": "div" } as const;

interface Operation {
  readonly type: Type;
  readonly span: Span;
  readonly hint: string;
}

function negation(frame: Frame, operand: Atom, { span, hint }: Operation): Atom {
  return frame.primitive("int_eq", [operand, ZERO], span, hint);
}

function order(frame: Frame, test: "lt" | "le", operands: Atom[], operation: Operation): Atom {
  const { type, span, hint } = operation;
  const repr = frame.layouts.repr(type);
  if (repr !== "ref") return frame.primitive(`${repr}_${test}`, operands, span, hint);
  const comparison = emitComparison(frame, type, operands, span);
  return frame.primitive(`int_${test}`, [comparison, ZERO], span, hint);
}

function refuseZero(frame: Frame, divisor: Atom, span: Span): void {
  if (divisor.kind === "int" && divisor.value !== 0n) return;
  frame.exitUnless(divisor, span, () => failure("division by zero", span));
}

export function emitBinary(
  frame: Frame,
  operator: StrictOperator,
  [left, right]: readonly Atom[],
  operation: Operation,
): Atom {
  const { type, span, hint } = operation;
  switch (operator) {
    case "==":
      return emitEquality(frame, type, left, right, span);
    case "!=":
      return negation(frame, emitEquality(frame, type, left, right, span), operation);
    case "<":
      return order(frame, "lt", [left, right], operation);
    case "<=":
      return order(frame, "le", [left, right], operation);
    case ">":
      return order(frame, "lt", [right, left], operation);
    case ">=":
      return order(frame, "le", [right, left], operation);
    case "%":
      refuseZero(frame, right, span);
      return frame.primitive("int_mod", [left, right], span, hint);
    case "+":
    case "-":
    case "*":
    case "/": {
      if (builtinName(type) === "String") {
        return frame.primitive("string_concat", [left, right], span, hint);
      }
      const family = builtinName(type) === "Float" ? "float" : "int";
      if (family === "int" && operator === "/") refuseZero(frame, right, span);
      return frame.primitive(`${family}_${ARITHMETIC[operator]}`, [left, right], span, hint);
    }
  }
}

export function emitUnary(
  frame: Frame,
  operator: "!" | "-",
  operand: Atom,
  operation: Operation,
): Atom {
  const { type, span, hint } = operation;
  if (operator === "!") return negation(frame, operand, operation);
  if (builtinName(type) === "Float") return frame.primitive("float_neg", [operand], span, hint);
  return frame.primitive("int_sub", [ZERO, operand], span, hint);
}
