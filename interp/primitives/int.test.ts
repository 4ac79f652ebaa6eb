import fc from "fast-check";
import { expect, test } from "vitest";
import { add, divide, fromBigInt, multiply, remainder, subtract, truncate } from "./int.js";

const nearPower = fc
  .tuple(fc.constantFrom(0n, 26n, 27n, 31n, 52n, 53n, 63n), fc.bigInt(-3n, 3n), fc.boolean())
  .map(([power, offset, negate]) => BigInt.asIntN(64, (negate ? -1n : 1n) * 2n ** power + offset));
const anyInt = fc.oneof(
  nearPower,
  fc.bigInt(-(2n ** 53n), 2n ** 53n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
);

test.each([
  ["add", add, (a: bigint, b: bigint) => a + b],
  ["subtract", subtract, (a: bigint, b: bigint) => a - b],
  ["multiply", multiply, (a: bigint, b: bigint) => a * b],
  ["divide", divide, (a: bigint, b: bigint) => a / b],
  ["remainder", remainder, (a: bigint, b: bigint) => a % b],
])("%s is exact, wraps, and gives the one form of its result", (_, operate, exact) => {
  const agrees = fc.property(anyInt, anyInt, (a, b) => {
    fc.pre(b !== 0n);
    const wrapped = BigInt.asIntN(64, exact(a, b));
    const expected = Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
    return Object.is(operate(fromBigInt(a), fromBigInt(b)), expected);
  });
  fc.assert(agrees, { seed: 1, numRuns: 5000 });
});

test("a float truncates towards zero, and must fit", () => {
  expect([-0.5, 2.9, -(2 ** 63)].map(truncate)).toEqual([0, 2, -(2n ** 63n)]);
  expect(() => truncate(2 ** 63)).toThrow("does not fit");
});
