import { expect, test } from "vitest";
import { counted } from "../../verify/testing/counting.js";
import { compileProgram } from "../pipeline.js";
import { typedProgram } from "../types/testing.js";
import { loweringErrors } from "./limits.js";

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

test.each([
  ["pairs", "type N 'a = Z | S('a, N ('a * 'a))", "S(1, S((2, 3), Z))"],
  ["lists", "type N 'a = Z | S('a, List (N (List 'a)))", "S(1, [S([2], []), Z])"],
  ["functions", "type N 'a = Z | S(Option 'a, N ('a -> 'a))", "S(Some(1), S(None, Z))"],
  ["two types", "type N 'a = Z | S('a, M ('a * 'a))\ntype M 'a = M(N (Array 'a))", "S(1, M(Z))"],
  [
    "a chain of declarations",
    `type T0 'a = T0('a)\n${lines(40, (n) => `type T${n + 1} 'a = E${n}('a) | C${n}(T${n} (T${n} 'a))`)}`,
    "C39(E38(E38(1)))",
  ],
])("a type that grows through %s is printed and compared", async (_, types, value) => {
  const source = `${types}\nfun entry _ = let x = ${value} in say (x, x == ${value})`;
  for (const level of [0, 2]) {
    expect((await counted(source, [], { level })).output).toBe(`(${value}, true)\n`);
  }
});

test("a constructor that only generic code builds is printed", async () => {
  const source = `type N 'a = Z | S('a, N ('a * 'a))
    fun two x = S(x, S((x, x), Z))
    fun entry _ = say (list_map (S "a") [two ("b", "c")])`;
  expect((await counted(source)).output).toBe(
    `[S("a", S(("b", "c"), S((("b", "c"), "b", "c"), Z)))]\n`,
  );
});

test("a long tuple is printed flat", async () => {
  const tuple = `(${Array.from({ length: 40 }, (_, n) => n).join(", ")})`;
  expect((await counted(`fun entry _ = say ${tuple}`)).output).toBe(`${tuple}\n`);
});

test("too many instances are refused at the user's code, by checking as by building", () => {
  const typed = typedProgram(
    `fun f0 x = list_length (list_reverse (list_map (fun y -> y) [x]))
     ${lines(12, (n) => `fun f${n + 1} x = f${n} (x, 1) + f${n} [x]`)}
     fun entry _ = f12 1`,
  );
  const [{ message, span }] = loweringErrors(typed);
  expect(message).toMatch(/at the type `.*List.*`, which takes the program past 20000 instances/);
  expect([span.file, span.line]).toEqual(["test.rizz", 1]);
  expect(() => compileProgram(typed, { level: 0 })).toThrow(message);
});
