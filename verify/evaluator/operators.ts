/** Literals, arithmetic, order and equality. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { BinaryOperator, Literal } from "../../src/types/typed.js";
import { textToBytes } from "../../src/support/values/bytes.js";
import { compareValues } from "./ordering.js";
import { asBool, asFloat, asInt, asKind, asString, Failure, UNIT, type Value } from "./values.js";

type Arithmetic = "+" | "-" | "*" | "/" | "%";

const literalValues = new WeakMap<Literal, Value>();

export function literalValue(literal: Literal): Value {
  let value = literalValues.get(literal);
  if (value === undefined) {
    value = readLiteral(literal);
    literalValues.set(literal, value);
  }
  return value;
}

function readLiteral(literal: Literal): Value {
  switch (literal.kind) {
    case "int":
      return wrap(BigInt(literal.digits));
    case "float":
      return Number(literal.digits);
    case "string":
      return textToBytes(literal.text);
    case "bool":
      return literal.value;
    case "unit":
      return UNIT;
  }
}

function wrap(integer: bigint): bigint {
  return BigInt.asIntN(64, integer);
}

export function applyUnary(operator: "!" | "-", operand: Value): Value {
  if (operator === "!") return !asBool(operand);
  return typeof operand === "number" ? -operand : wrap(-asInt(operand));
}

/** `place` is asked only when the operation fails. */
export function applyBinary(
  operator: BinaryOperator,
  left: Value,
  right: Value,
  place: () => Span,
): Value {
  switch (operator) {
    case "==":
      return areEqual(left, right);
    case "!=":
      return !areEqual(left, right);
    case "<":
      return typeof left === "object" ? compareValues(left, right) < 0 : left < right;
    case "<=":
      return typeof left === "object" ? compareValues(left, right) <= 0 : left <= right;
    case ">":
      return typeof left === "object" ? compareValues(left, right) > 0 : left > right;
    case ">=":
      return typeof left === "object" ? compareValues(left, right) >= 0 : left >= right;
    case "&&":
    case "||":
      throw new Error(`${operator} does not evaluate both sides`);
    default:
      if (typeof left === "string") return left + asString(right);
      if (typeof left === "number") return floatArithmetic(operator, left, asFloat(right));
      if (right === 0n && (operator === "/" || operator === "%")) {
        throw new Failure(place(), "division by zero");
      }
      return wrap(intArithmetic(operator, asInt(left), asInt(right)));
  }
}

function intArithmetic(operator: Arithmetic, left: bigint, right: bigint): bigint {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return left % right;
  }
}

function floatArithmetic(operator: Arithmetic, left: number, right: number): number {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      throw new Error("the evaluator met % on floats: the program is not well typed");
  }
}

export function areEqual(first: Value, second: Value): boolean {
  if (typeof first !== "object") return first === second;
  const pending: [Value, Value][] = [[first, second]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [left, right] = next;
    if (!agreeAtTop(left, right)) return false;
    if (typeof left === "object" && "fields" in left) {
      const others = asKind(right, "pair", "data").fields;
      left.fields.forEach((field, index) => pending.push([field, others[index]]));
    } else if (typeof left === "object" && left.kind === "array") {
      const others = asKind(right, "array").elements();
      left.elements().forEach((element, index) => pending.push([element, others[index]]));
    }
  }
  return true;
}

/** Compares everything but the fields of a pair or a constructor, and the elements of an array. */
function agreeAtTop(left: Value, right: Value): boolean {
  if (typeof left !== "object") return left === right;
  switch (left.kind) {
    case "unit":
    case "pair":
      return true;
    case "data":
      return left.tag === asKind(right, "data").tag;
    case "array":
      return left.shape.join() === asKind(right, "array").shape.join();
    case "channel":
      return left.channel === asKind(right, "channel").channel;
    case "signal":
      return left === right;
    default:
      return false;
  }
}
