/** Each runtime error of arrays, with its place, from the machine and from the evaluator. */
import { describe, expect, test } from "vitest";
import { scriptOfInput } from "../src/events/script.js";
import { typedProgram } from "../src/types/testing.js";
import { observeWorld } from "../verify/compare/observed-world.js";
import { evaluateProgram } from "../verify/evaluator/index.js";
import { LEVELS, compileText, simulate } from "../verify/testing/runs.js";

describe.each([
  ["(array_make [2, 3] 0).[1, -1]", "index [1, -1] is out of bounds for shape [2, 3]"],
  ["(array_make [2, 3] 0).[1]", "index [1] has the wrong rank for shape [2, 3]"],
  ["array_set (array_make [] 0) [0] 1", "index [0] has the wrong rank for shape []"],
  [
    "array_get (array_make [2, 3] 0) (list_reverse [0, 2])",
    "index [2, 0] is out of bounds for shape [2, 3]",
  ],
  ["array_make [2, -1] 0", "shape [2, -1] has a negative extent"],
  ["array_make [4294967296, 4294967296] 0", "shape [4294967296, 4294967296] is too large"],
  ["reshape [5] (array_make [2, 3] 0)", "an array of shape [2, 3] cannot take the shape [5]"],
  [
    "with { [0] <= [i] < [4] -> i } genarray [3] 0",
    "the part from [0] to [4] is out of bounds for shape [3]",
  ],
  [
    "with { [0] <= [i] < [2] -> i } modarray (array_make [2, 3] 0)",
    "the part from [0] to [2] has the wrong rank for shape [2, 3]",
  ],
  [
    "with { [0] <= [i, j] < [2] -> i + j } fold add 0",
    "the part from [0] to [2] has the wrong rank for an index of rank 2",
  ],
  [
    "with { [0, 0] <= _ < [2, 2] -> 1; [1, 1] <= _ < [3, 3] -> 2 } genarray [3, 3] 0",
    "the part from [1, 1] to [3, 3] overlaps the part from [0, 0] to [2, 2]",
  ],
  [
    "with { [0] <= [i] < [3] -> array_make [1 + i] 0 } genblocks [3] (array_make [1] 0)",
    "a block of shape [2] does not fit the default's shape [1]",
  ],
])("%s", (expression, message) => {
  const source = `fun entry _ =\n  ${expression}`;
  const script = scriptOfInput("");
  const expected = { message, place: { line: 2, column: 3 } };

  test.each(LEVELS)("fails at -O%i", async (level) => {
    const { error } = await simulate(compileText(source, level), script);
    expect(error).toMatchObject(expected);
  });

  test("fails in the evaluator", async () => {
    const { world } = observeWorld(script, { outside: { calls: [], channels: [] } });
    expect((await evaluateProgram(typedProgram(source), world)).error).toMatchObject(expected);
  });
});
