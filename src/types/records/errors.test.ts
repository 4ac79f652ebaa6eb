import { expect, test } from "vitest";
import { checkText } from "../testing.js";

const TYPES = `
type Point = { x : Int, y : Int }
type Label = { x : String, width : Int }
`;

const DOUBLINGS = Array.from({ length: 13 }, (_, n) => `type alias T${n + 1} = T${n} * T${n}`);

test.each([
  ["let a = { x = 1 }", "this `Point` is missing the field `y`", "add `y = …`"],
  ['let a = { x = "a", widht = 1 }', "`Label` has no field `widht`", "did you mean `width`?"],
  ["let a = { x = 1, y = 2, x = 3 }", "the field `x` is given twice", "remove one"],
  ["fun f p = (p.y, p.width)", "`Point` has no field `width`", "a field of `Label`"],
  ["fun f p = p.widht", "no record has a field `widht`", "did you mean `width`?"],
  ["let n = [1].length", "List Int is not a record", "write it before its argument"],
  ["fun f p = { p with y = 1, y = 2 }", "the field `y` is given twice", "remove one"],
  ["let n = 1 + { x = 1, y = 2 }", "this has type Point, but Int", "both sides"],
  ["fun f p = match p with { x = 0, y } -> y", "missing an arm for `{ x = 1 }`", "runtime error"],
  ["type Twice = { q : Int, q : Int }", "two fields `q`", "rename one"],
  ["type Name = String", "declares a constructor `String`", "`type alias Name = String`"],
  ["type alias A = List B\ntype alias B = A * Int", "contains itself, through `B`", "a record"],
  [["type alias T0 = Int", ...DOUBLINGS].join("\n"), "more than 6,000 parts", "a record"],
])("%s", (text, message, hint) => {
  expect(checkText(TYPES + text).diagnostics).toMatchObject([
    { message: expect.stringContaining(message), hint: expect.stringContaining(hint) },
  ]);
});
