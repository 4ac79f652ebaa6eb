import { expect, test } from "vitest";
import { surveyOf } from "../../ir/analysis/call-graph.js";
import { compileProgram } from "../../pipeline.js";
import { typedProgram } from "../../types/testing.js";

const repeat = (count, write, separator) =>
  Array.from({ length: count }, (_, index) => write(index)).join(separator);

function sizeOf(arms, level) {
  const source = `fun f x = match x with ${arms} | _ -> 0
    fun entry _ = list_length (list_map f [])`;
  const { functions } = compileProgram(typedProgram(source), { level, check: true });
  return functions.reduce((size, fn) => size + surveyOf(fn).size, 0);
}

test.each([
  ["a choice in each column", (n) => `(${repeat(n, () => "1 | 2", ", ")}) -> 1`],
  ["choices that overlap", (n) => `(${repeat(n, () => "(1, _) | (_, 1)", ", ")}) -> 1`],
  ["choices that bind", (n) => `(${repeat(n, (i) => `(1, a${i}) | (a${i}, 1)`, ", ")}) -> a0`],
  ["guards", (n) => repeat(n, (i) => `| (Some(a), ${i} | -1) if a > ${i} -> a * ${i}`, " ")],
])("the code for %s is linear", (_, arms) => {
  for (const level of [0, 2]) {
    expect(sizeOf(arms(24), level)).toBeLessThan(2.3 * sizeOf(arms(12), level));
  }
});
