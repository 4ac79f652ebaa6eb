/** Primitives on literals, computed at compile time. */
import { intLiteral } from "../../ir/build.js";
import type { Atom } from "../../ir/ir.js";
import type { PrimitiveName } from "../../ir/primitives.js";

type Folds<Value> = Partial<Record<PrimitiveName, (left: Value, right: Value) => Atom | undefined>>;

function wrapped(value: bigint): Atom {
  return intLiteral(BigInt.asIntN(64, value));
}

function saturated(size: bigint): Atom {
  const greatest = 2n ** 63n - 1n;
  return wrapped(size > greatest ? greatest : size);
}

function float(value: number): Atom {
  return { kind: "float", value };
}

/** Folding doubles a string at each step of a chain, so it stops at this length. */
const MAX_FOLDED_STRING = 256;

const INT_FOLDS: Folds<bigint> = {
  int_add: (left, right) => wrapped(left + right),
  int_sub: (left, right) => wrapped(left - right),
  int_mul: (left, right) => wrapped(left * right),
  int_div: (left, right) => (right === 0n ? undefined : wrapped(left / right)),
  int_mod: (left, right) => (right === 0n ? undefined : wrapped(left % right)),
  int_eq: (left, right) => intLiteral(left === right),
  int_lt: (left, right) => intLiteral(left < right),
  int_le: (left, right) => intLiteral(left <= right),
  int_below: (value, limit) => intLiteral(value >= 0n && value < limit),
  bool_and: (left, right) => intLiteral(left & right),
  size_mul: (left, right) => saturated(left * right),
  range_size: (from, to) => saturated(to < from ? 0n : to - from),
  float_of_int: (value) => float(Number(value)),
};

const FLOAT_FOLDS: Folds<number> = {
  float_add: (left, right) => float(left + right),
  float_sub: (left, right) => float(left - right),
  float_mul: (left, right) => float(left * right),
  float_div: (left, right) => float(left / right),
  float_neg: (value) => float(-value),
  float_eq: (left, right) => intLiteral(left === right),
  float_lt: (left, right) => intLiteral(left < right),
  float_le: (left, right) => intLiteral(left <= right),
};

const STRING_FOLDS: Folds<string> = {
  string_concat: (left, right) =>
    left.length + right.length > MAX_FOLDED_STRING
      ? undefined
      : { kind: "string", bytes: left + right },
  string_eq: (left, right) => intLiteral(left === right),
  string_size: (bytes) => intLiteral(bytes.length),
};

function isInt(atom: Atom, value: bigint): boolean {
  return atom.kind === "int" && atom.value === value;
}

function foldIdentity(name: PrimitiveName, left: Atom, right: Atom): Atom | undefined {
  if (name === "bool_and" || name === "size_mul") {
    if (isInt(left, 1n)) return right;
    return isInt(right, 1n) ? left : undefined;
  }
  const neutral = name === "int_mul" || name === "int_div" ? 1n : 0n;
  const commutes = name === "int_add" || name === "int_mul";
  if ((commutes || name === "int_sub" || name === "int_div") && isInt(right, neutral)) return left;
  return commutes && isInt(left, neutral) ? right : undefined;
}

/** The primitive's result, if its operands decide it. */
export function foldPrimitive(name: PrimitiveName, args: readonly Atom[]): Atom | undefined {
  if (args.length === 0 || args.length > 2) return undefined;
  const [left, right = left] = args;
  if (name === "keep_alive") return left.kind === "variable" ? undefined : intLiteral(0);
  if (left.kind === "int" && right.kind === "int") {
    return INT_FOLDS[name]?.(left.value, right.value);
  }
  if (left.kind === "float" && right.kind === "float") {
    return FLOAT_FOLDS[name]?.(left.value, right.value);
  }
  if (left.kind === "string" && right.kind === "string") {
    return STRING_FOLDS[name]?.(left.bytes, right.bytes);
  }
  return foldIdentity(name, left, right);
}
