import { expect, test } from "vitest";
import { Builder } from "../../ir/build.js";
import type { Node } from "../../ir/walk.js";
import { forEachNode, someNode } from "../../ir/walk.js";
import { compileProgram } from "../../pipeline.js";
import { typedProgram } from "../../types/testing.js";
import { detachExits } from "./loop-exits.js";
import { isOperation } from "../../ir/analysis/array-operations.js";

const isCheck = (node: Node) => isOperation(node, "int_below", "array_unique");

/** For each innermost loop of a function of `n` and `a`, whether it tests an index or a count. */
function loopsOf(body: string, disabled: string[] = []): string[] {
  const typed = typedProgram(`
    fun kernel n a = ${body}
    let all = [kernel]
    fun entry _ = list_length (list_map (fun f -> f 1 (array_make [1] 0)) all)`);
  const { functions } = compileProgram(typed, { level: 2, disabled, check: true });
  const kernel = functions.find(({ name }) => name === "kernel")!;
  const found: string[] = [];
  forEachNode(kernel.body, (node) => {
    if (node.kind !== "loop") return;
    const { body } = detachExits(node, Builder.extending(kernel)).core;
    if (someNode(body, (each) => each.kind === "loop")) return;
    found.push(someNode(body, isCheck) ? "checked" : "unchecked");
  });
  return found.sort();
}

const SUM = "with { [0, 0] <= [i, j] < [n, n] -> a.[j + 1, 2 * i] } fold add 0";

test.each([
  SUM,
  "loop i = 0, s = 0 in if i == n then break s else next (i + 1) (s + a.[i * n + 3])",
  "if n >= 1000 then a else kernel (n + 1) (array_set a [n] n)",
  "loop i = n, s = 0 in if i >= 0 then next (i - 2) (s + a.[n - i]) else break s",
  "loop i = 0, b = a in if i > n then break b else next (i + n) (array_set b [i] 1)",
  "loop i = 0, b = a in if i < n then next (i + 1) (if b.[i] > 0 then array_set b [i] 0 else b) else break b",
])("%s gets a copy without checks", (body) => {
  expect(loopsOf(body)).toEqual(["checked", "unchecked"]);
});

test.each([
  "loop i = 0, s = 0 in if i == n then break s else next (i + 1) (s + a.[i * i])",
  "loop i = 0, s = 0 in if i == n then break s else next (i + 2) (s + a.[i])",
  "loop i = 0, s = 0 in if i < n then next (i - 1) (s + a.[i]) else break s",
  "loop i = 0, s = 0 in if i < s + n then next (i + 1) (s + a.[i]) else break s",
  "loop i = 0 in if i < n then next (i + a.[i]) else break i",
])("%s keeps its checks", (body) => {
  expect(loopsOf(body)).toEqual(["checked"]);
});

test("the code after a loop is not copied with it", () => {
  const first = "loop i = 0, s = 0 in if i == n then break s else next (i + 1) (s + a.[i])";
  expect(loopsOf(`let n = ${first} in let n = ${first} in ${first}`)).toHaveLength(6);
});

test("--disable bounds-checks leaves the loop as it was", () => {
  expect(loopsOf(SUM, ["bounds-checks"])).toEqual(["checked"]);
});
