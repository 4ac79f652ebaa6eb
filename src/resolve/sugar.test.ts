import { expect, test } from "vitest";
import { checkText } from "../types/testing.js";

const saidOf = (text: string) =>
  checkText(text).diagnostics.map(({ message, hint }) => `${message}; ${hint}`);

test.each([
  ["fun f x = match x with Some(y) | None -> 1", /does not bind `y`/],
  ["fun f x = match x with (y, (y | y)) -> 1", /`y` is bound twice/],
  ['fun f x = match x with (y, "") | (1, y) -> 1', /String, but Int is expected/],
  ["fun f x = match x with y if 1 -> 1", /the guard after `if` is a Bool/],
  ["fun f x = match x with Some(y) when y > 1 -> 1", /a guard is written/],
  ["fun f x = match x with Some(y) if y -> 1 | None -> 2", /missing an arm for `Some\(_\)`/],
  ["fun f x = match x with (true | false, Some(1 | 0) | None) -> 1", /`\(true, Some\(2\)\)`/],
  ["fun f x = match x with 1 | 2 | 1 -> 1 | _ -> 2", /this alternative is unreachable/],
  ["fun f x = match x with 1 | 2 -> 1 | 2 | 1 -> 2 | _ -> 3", /this arm is unreachable/],
  ["let a = [1; 2]", /separate items with `,`/],
  ["fun f x = print x;\nlet a = 1", /none follows the last/],
  ['fun f x = "a \\(x"\nlet a = (1)', /ends inside the `\\\(…\)`/],
  ["let a = list_map (+ 1) []", /fun x -> x \+ …/],
  ["let a = 1 >> 2", /what follows `>>` is a function/],
  ["let a = [1]\n  >> list_length []", /`>>` passes this as the last argument/],
  ["let a = 1__0", /is not a number/],
  ["let a = 0x1_0000_0000_0000_0000", /does not fit/],
  ["@totl fun f x = x", /did you mean `@total`/],
  ["@private let a : Int", /has no definition/],
  ["@total type T = T", /not a type/],
])("%j is told %s", (text, said) => {
  expect(saidOf(text).slice(0, 1)).toEqual([expect.stringMatching(said)]);
});

test.each([
  "fun f x = match x with _ if x -> 1 | _ if !x -> 2 | true | false -> 3",
  "fun import as = as let alias = import 1 let exposing = import alias",
  `fun f x = ${"print x; ".repeat(3_000)} x`,
])("nothing is said of case %#", (text) => expect(saidOf(text)).toEqual([]));
