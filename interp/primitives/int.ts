/** Exact, wrapping 64-bit arithmetic. Adding 0 to a product or quotient turns -0 into 0. */
import { MachineFault } from "../errors.js";
import type { Int } from "../model.js";

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const MAX_SAFE_BIG = BigInt(MAX_SAFE);
const MIN_SAFE_BIG = -MAX_SAFE_BIG;

export function fromBigInt(value: bigint): Int {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= MIN_SAFE_BIG && wrapped <= MAX_SAFE_BIG ? Number(wrapped) : wrapped;
}

/** A result that was rounded is never in this range. */
function isSafe(value: number): boolean {
  return value >= -MAX_SAFE && value <= MAX_SAFE;
}

export function add(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (isSafe(sum)) return sum;
  }
  return fromBigInt(BigInt(left) + BigInt(right));
}

export function subtract(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const difference = left - right;
    if (isSafe(difference)) return difference;
  }
  return fromBigInt(BigInt(left) - BigInt(right));
}

export function multiply(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    if (isSafe(product)) return product + 0;
  }
  return fromBigInt(BigInt(left) * BigInt(right));
}

export function divide(left: Int, right: Int): Int {
  checkDivisor(right);
  if (typeof left === "number" && typeof right === "number") return Math.trunc(left / right) + 0;
  return fromBigInt(BigInt(left) / BigInt(right));
}

export function remainder(left: Int, right: Int): Int {
  checkDivisor(right);
  if (typeof left === "number" && typeof right === "number") return (left % right) + 0;
  return fromBigInt(BigInt(left) % BigInt(right));
}

function checkDivisor(divisor: Int): void {
  if (divisor === 0) throw new MachineFault("false claim", "a divisor is zero");
}

export function truncate(value: number): Int {
  const whole = Math.trunc(value);
  if (isSafe(whole)) return whole + 0;
  if (whole >= -(2 ** 63) && whole < 2 ** 63) return BigInt(whole);
  throw new MachineFault("false claim", `the float ${value} does not fit an Int`);
}
