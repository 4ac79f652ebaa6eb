import { expect, test } from "vitest";
import { checkText } from "./testing.js";

test.each([
  [
    "let p = (1, not) let a = p < p",
    /Int \* \(Bool -> Bool\).*cannot be ordered, because it holds a function/,
  ],
  ["let a = max (const 1) (const 2)", /a signal has no order/],
  ["let a = dict_set (Some(console)) 1 dict_empty", /a channel has no order/],
  ["let a = let fun f y = [y] < [y] in f never", /a Later value has no order/],
  ["fun f x = x fun g x = compare (f x) x let a = g (delay 1)", /a Delayed value has no order/],
  ["type A = A(B) | N type B = B(List (Int -> Int)) let a = list_sort [N]", /^A cannot.*function/],
  ["type R = { s : Signal Int } fun f r = r.s == r.s && r < r", /^R cannot.*signal/],
  ["fun f x = x < x && x + x == x let a = f true", /needs Int, Float or String/],
])("%s is refused", (text, message) => {
  const messages = checkText(text).diagnostics.map((each) => each.message);
  expect(messages).toEqual([expect.stringMatching(message)]);
});

test("a program's own print and Result hide the library's, with no warning", () => {
  const text = "type Result = Ok | Error fun print x = x == Ok let a = print Error";
  expect(checkText(text).diagnostics).toEqual([]);
});
