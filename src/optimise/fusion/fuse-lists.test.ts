import { describe, expect, test } from "vitest";
import { PRELUDE, counted } from "../../../verify/testing/counting.js";
import { simulate } from "../../../verify/testing/runs.js";
import { scriptOfInput } from "../../events/script.js";
import { compileProgram, printStage } from "../../pipeline.js";
import { typedProgram } from "../../types/testing.js";

const OFF = { disabled: ["fuse-lists"] };

const DEFINITIONS = `
type Chain = End | Link(Int, Chain)
fun links low high = if low > high then End else Link(low, links (low + 1) high)
fun heaviest best chain = match chain with | End -> best | Link(x, more) -> heaviest (max best x) more
fun down n = if n == 0 then [] else n :: down (n - 1)
fun noisy x = (print x; x)
`;

function source(expression, size = 200) {
  return `${DEFINITIONS}\nfun work n = ${expression}\nfun entry _ = say (work (${size} + random_int 1))`;
}

describe("a chain builds no list", () => {
  test.each([
    "list_sum (list_filter (fun x -> x % 3 != 0) (list_map (fun x -> x * n) (list_range 0 n)))",
    "list_length (list_filter_map (fun x -> if x % 2 == 0 then Some(x) else None) (upto n))",
    "list_fold_right (fun x sum -> x - sum) 0 (list_take 150 (list_repeat n 7))",
    "list_exists (fun x -> x > 150) (list_map_indexed add (list_range 0 n))",
    "list_sum (list_concat_map (fun x -> [x, x + n]) (down n))",
    "list_sum (list_concat_map (fun x -> list_range 0 (x % 4)) (list_range 0 n))",
    "list_sum (list_append (list_range 0 n) (list_range 5 n))",
    "list_fold (fun sum (a, b) -> sum + a * b) 0 (list_zip (list_range 0 n) (list_range 3 n))",
    "heaviest 0 (links 1 n)",
    "loop xs = down n, sum = 0 in match xs with | [] -> break sum | x :: more -> next more (sum + x)",
    "list_sum (list_map (fun x -> 1000 / x) (list_range 1 n))",
    "list_fold (fun sum x -> sum + 1000 / x) 0 (list_map (fun x -> 1000 / x) (list_range 1 n))",
    "list_fold (fun sum x -> sum + random_int x) 0 (list_range 1 n)",
  ])("%s", async (expression) => {
    const [fused, plain] = [
      await counted(source(expression)),
      await counted(source(expression), [], OFF),
    ];
    expect(fused.output).toBe(plain.output);
    expect(plain.allocs).toBeGreaterThanOrEqual(200);
    expect(fused.allocs).toBeLessThan(10);
  });

  test("but its last, which takes no stack", async () => {
    const chain = "list_concat_map (fun x -> [x, -x]) (list_range 0 n)";
    const kept = `let xs = list_filter (fun x -> x > 0) (${chain}) in list_length xs + list_sum xs`;
    expect((await counted(source(kept))).allocs).toBeLessThan(210);
    const ir = printStage(
      typedProgram(source(kept) + PRELUDE),
      { level: 2 },
      "constructor-loops",
      true,
    );
    expect(ir).toContain("hole_link");
    expect(ir).not.toMatch(/= call list_(filter|concat_map).*\n.*ctor Cons/);
  });
});

describe("effects and errors keep their order", () => {
  async function outcome(expression, level) {
    const program = compileProgram(typedProgram(source(expression, 5) + PRELUDE), {
      level,
      check: true,
    });
    const { output, error } = await simulate(program, scriptOfInput(""));
    return { output, error: error?.message };
  }

  test.each([
    "list_sum (list_map (fun x -> noisy (x * 10)) (list_map noisy (list_range 0 n)))",
    "list_exists (fun x -> x > 1) (list_map noisy (list_range 0 n))",
    "list_fold (fun sum x -> sum + 6 / (x - 1)) 0 (list_map noisy (list_range 0 n))",
    "list_fold (fun _ x -> noisy x) 0 (list_map (fun x -> 6 / (x - 3)) (list_range 0 n))",
    "list_sum (list_take 2 (list_map (fun x -> 6 / (x - 4)) (list_range 0 n)))",
    "let xs = list_map noisy (list_range 0 n) in (print 9; list_sum xs)",
    "let xs = list_map noisy (list_range 0 n) in if n > 9 then list_sum xs else 0",
    "list_sum (loop i = n, xs = [] in if i <= 0 then break xs else next (i - 1) (noisy i :: xs))",
  ])("%s", async (expression) => {
    expect(await outcome(expression, 2)).toEqual(await outcome(expression, 0));
  });

  test("a producer that may never end runs before a reader's first effect", async () => {
    const reader = "list_fold (fun _ x -> random_int 1 + x) 0 (down n)";
    expect((await counted(source(reader))).allocs).toBeGreaterThanOrEqual(200);
  });
});
