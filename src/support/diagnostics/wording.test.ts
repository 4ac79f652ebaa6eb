import { expect, test } from "vitest";
import { abbreviate } from "./wording.js";

test.each([
  ["abcde", "abcde"],
  ["abcdef", "abcd…"],
  ["ab😀😀", "ab😀…"],
  ["abc😀😀", "abc…"],
])("%s in five units is %s", (text, short) => {
  expect(abbreviate(text, 5)).toBe(short);
});
