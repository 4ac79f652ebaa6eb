import { describe, expect, test } from "vitest";
import { PRELUDE, counted } from "../../../verify/testing/counting.js";
import { simulate } from "../../../verify/testing/runs.js";
import { scriptOfInput } from "../../events/script.js";
import { compileProgram } from "../../pipeline.js";
import { typedProgram } from "../../types/testing.js";

const DEFINITIONS = `
fun zeros a = list_map (fun _ -> 0) (shape a)
fun at a iv = array_get a iv
fun each f a = with { zeros a <= iv < shape a -> f (array_get a iv) } genarray (shape a) 0
fun total a = with { zeros a <= iv < shape a -> at a iv } fold add 0
fun iota n = with { [0] <= [i] < [n] -> i } genarray [n] 0
fun double a = with { [0] <= [i] < shape a -> 2 * a.[i] } modarray a
fun plus a b = with { [0] <= [i] < shape a -> a.[i] + b.[i] } genarray (shape a) 0
fun sum a = with { [0] <= [i] < shape a -> a.[i] } fold add 0
fun row n i = if i == 0 then array_make [n] 1 else iota n
`;

function source(expression, size = 6) {
  return `${DEFINITIONS}\nfun work n = ${expression}\nfun entry _ = say (work (${size} + random_int 1))`;
}

async function arraysMade(expression, optimisation) {
  const on = await counted(source(expression));
  const off = await counted(source(expression), [], { disabled: [optimisation] });
  expect(on.output).toBe(off.output);
  return [on.arrayAllocs, off.arrayAllocs];
}

describe("a with-loop is folded into its only reader", () => {
  test.each([
    ["sum (double (plus (iota n) (iota n)))", 0, 2],
    ["let a = iota n in total (each (add n) a) + a.[1]", 1, 2],
    ["let a = iota n in with { [1] <= [i] < [n] -> a.[i - 1] > 2 } genarray [n] false", 1, 2],
    ["sum (with { [1] <= [i] < [3] -> i; [4] <= iv < [n] -> list_sum [1] } genarray [n] 7)", 1, 1],
    ["sum (with { [1] <= [i] < [3] -> i; [4] <= _ < [n] -> n } genarray [n] 7)", 0, 1],
    ["let a = iota n in sum a + sum a", 1, 1],
  ])("%s", async (expression, folded, plain) => {
    expect(await arraysMade(expression, "fold-with-loops")).toEqual([folded, plain]);
  });

  async function outcome(expression, level) {
    const program = compileProgram(typedProgram(source(expression) + PRELUDE), {
      level,
      check: true,
    });
    const { output, error } = await simulate(program, scriptOfInput(""));
    return { output, error };
  }

  test.each([
    [
      "let a = plus (iota n) (iota 4) in (print 1; sum a)",
      "index [4] is out of bounds for shape [4]",
    ],
    [
      "let a = iota n in with { [0] <= [i] < [9] -> (print i; a.[i]) } fold add 0",
      "index [6] is out",
    ],
    [
      "let a = each (fun x -> 1 / (x - 5)) (iota n) in with { [0] <= [i] < [2] -> a.[i] } fold add 0",
      "division",
    ],
    ["let a = iota n in with { [0, 0] <= [i, j] < [2, 2] -> a.[i, j] } fold add 0", "wrong rank"],
  ])("with its errors where they were: %s", async (expression, message) => {
    const folded = await outcome(expression, 2);
    expect(folded).toEqual(await outcome(expression, 0));
    expect(folded.error?.message).toContain(message);
  });
});

test("a block is computed in place through helper functions", async () => {
  const blocks = "with { [0] <= [i] < [5] -> row n i } genblocks [5] (iota n)";
  expect(await arraysMade(blocks, "loop-helpers")).toEqual([2, 7]);
});

describe.each([0, 2])(
  "a loop of unknown rank allocates nothing for each element at -O%i",
  (level) => {
    test.each([
      "total (each (add 1) a)",
      "with { list_map (add 1) (zeros a) <= iv < shape a -> array_get a iv * list_sum iv } fold add 0",
    ])("%s", async (expression) => {
      const run = (size) =>
        counted(source(`let a = array_make [n, 3, n] 1 in ${expression}`, size), [], { level });
      expect((await run(8)).allocs).toBe((await run(4)).allocs);
    });
  },
);
