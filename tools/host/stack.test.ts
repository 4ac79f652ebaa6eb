import { expect, test } from "vitest";
import { adviceOnStack, largeStackOptions } from "./stack.js";

test("Windows has a large stack without `ulimit`", () => {
  expect(largeStackOptions("win32")).toEqual(["--stack-size=7168"]);
  expect(adviceOnStack("win32")).not.toContain("ulimit");
  expect(adviceOnStack("linux")).toContain("ulimit");
});
