import { describe, expect, test } from "vitest";
import { counted } from "../../verify/testing/counting.js";
import { selfCallsIn, surveyOf } from "../ir/analysis/call-graph.js";
import { compileProgram } from "../pipeline.js";
import { typedProgram } from "../types/testing.js";

const TREES = `
type Tree = Leaf(Int) | Fork(Tree, Tree)
fun grow n = if n == 0 then Leaf(random_int 1) else Fork(grow (n - 1), grow (n - 1))
fun label env tree = match tree with
  | Leaf(n) -> n + list_length env
  | Fork(left, right) -> label env left + label (0 :: env) right
fun depth tree = match tree with | Leaf(_) -> 0 | Fork(left, _) -> 1 + depth left
fun mirror tree = match tree with | Leaf(_) -> tree | Fork(a, b) -> Fork(mirror b, mirror a)
fun entry _ = console_out_signal (const (label [] (mirror (grow 8)), depth (grow 3)))
`;

function compiled(name: string, disabled: string[] = []) {
  const { functions } = compileProgram(typedProgram(TREES), { level: 2, disabled, check: true });
  return functions.find((fn) => fn.name === name)!;
}

describe("copying base cases to the calls", () => {
  test("saves the counts of arguments that only they read", async () => {
    const copied = await counted(TREES);
    const called = await counted(TREES, [], { disabled: ["base-cases"] });
    expect([copied.output, called.output]).toEqual(["(1024, 3)\n", "(1024, 3)\n"]);
    expect(called.incs - copied.incs).toBe(127);
  });

  test("leaves a recursion that does not branch", () => {
    expect(surveyOf(compiled("depth")).size).toBe(surveyOf(compiled("depth", ["base-cases"])).size);
  });

  test("leaves a call under a constructor to become a loop", () => {
    expect(surveyOf(compiled("mirror")).forms).toContain("holeLink");
    expect(selfCallsIn(compiled("mirror"))).toEqual({ all: 1, tail: 0 });
  });
});
