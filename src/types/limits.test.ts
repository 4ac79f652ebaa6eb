import { describe, expect, test } from "vitest";
import { MAX_FIELDS } from "../ir/ir.js";
import { MAX_DECLARATION_TOKENS, MAX_NESTING, MAX_SOURCE_CHARACTERS } from "../syntax/limits.js";
import { checkText } from "./testing.js";

const many = (count: number, item: (index: number) => string, separator = " ") =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);
const messagesOf = (text: string) => checkText(text).diagnostics.map(({ message }) => message);

describe("nesting is accepted up to its limit, and refused beyond", () => {
  test.each<[string, (depth: number) => string]>([
    ["sums", (n) => `let a = ${many(n, String, " + ")}`],
    ["conses", (n) => `let a = ${"1 :: ".repeat(n)}[]`],
    ["else-ifs", (n) => `fun f x = ${many(n, (i) => `if x == ${i} then 1 else`)} 0`],
    ["matches", (n) => `fun f x = ${"match x with 0 -> 1 | x -> ".repeat(n)}1`],
    ["calls", (n) => `let a = ${"abs (".repeat(n)}1${")".repeat(n)}`],
    ["constructors", (n) => `let a = ${"Some(".repeat(n)}1${")".repeat(n)}`],
    ["functions", (n) => `let a = ${"fun x -> ".repeat(n)}1`],
    ["let values", (n) => `let a = ${"let b = ".repeat(n)}1${" in b".repeat(n)}`],
    ["tuples", (n) => `let a = (${many(n, String, ", ")})`],
    ["list patterns", (n) => `fun f x = match x with [${many(n, String, ", ")}] -> 1 | _ -> 2`],
    ["types", (n) => `type T = A(${"Int -> ".repeat(n)}Int)`],
  ])("%s", (_, source) => {
    expect(messagesOf(source(MAX_NESTING - 5))).toEqual([]);
    expect(messagesOf(source(MAX_NESTING + 5))).toEqual([expect.stringMatching(/2,500 levels/)]);
  });
});

test.each([
  ["lets", `fun f x0 = ${many(10_000, (i) => `let x${i + 1} = x${i} + x${i} in`)} x10000`],
  ["functions in a ring", many(10_000, (i) => `fun f${i} x y = f${(i + 1) % 10_000} x 1`)],
  ["list items", `let a = [${many(50_000, String, ", ")}]`],
])("a long run of %s is no nesting", (_, text) => {
  expect(messagesOf(text)).toEqual([]);
});

test("a match of 1,000 nested patterns is still analysed", () => {
  const arms = many(1_000, (i) => (i % 2 === 0 ? `| (Some(${i}), _) -> 1` : `| (_, [${i}]) -> 2`));
  expect(messagesOf(`fun f p = match p with ${arms} | (Some(0), []) -> 3`)).toEqual([
    "this match is missing an arm for `(None, [])`",
    "this arm is unreachable",
  ]);
});

test.each([
  [/6,000 parts/, `fun f x0 = ${many(60, (i) => `let x${i + 1} = (x${i}, x${i}) in`)} 1`],
  [/6,000 parts/, `fun f0 x = (x, x) ${many(8, (i) => `fun f${i + 1} x = f${i} (f${i} x)`)}`],
  [/6,000 parts/, `fun d x = (x, x) let a = ${"d (".repeat(60)}1${")".repeat(60)}`],
  [/more fields/, `type T = A(${many(MAX_FIELDS + 1, () => "Int", ", ")})`],
  [/more parameters/, `fun f ${"_ ".repeat(MAX_FIELDS + 1)}= 1`],
  [/more arguments/, `fun f g = g ${"1 ".repeat(MAX_FIELDS + 1)}`],
  [/declaration is longer/, `let a = ${"1+".repeat(MAX_DECLARATION_TOKENS / 2)}1`],
  [/file is longer/, " ".repeat(MAX_SOURCE_CHARACTERS + 1)],
])("refuses with %s (%#)", (message, text) => {
  expect(messagesOf(text)).toEqual([expect.stringMatching(message)]);
});
