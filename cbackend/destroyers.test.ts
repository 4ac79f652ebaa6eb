import { describe, expect, test } from "vitest";
import { emitStandaloneC } from "./index.js";
import { compile, compiler, runCounted } from "./testing.js";

/** Deep to the left, and through a pair and a list: none of it is the field that a loop follows. */
const DEEP_DATA = `
type Tree = Leaf | Fork(Tree, Tree) | Named(List (String * Tree))
fun grow n tree =
  if n == 0 then tree
  else if n % 3 == 0 then grow (n - 1) (Named([(string_of_int (n + 10), tree), ("", Leaf)]))
  else grow (n - 1) (Fork(tree, Fork(Leaf, Leaf)))
fun is_fork tree = match tree with | Fork(_, _) -> true | _ -> false
fun entry _ = console_out_signal (const (is_fork (grow (300000 + random_int 1) Leaf)))
`;

describe("the destroyers of recursive types", () => {
  const program = compile(DEEP_DATA, 2);

  test("reach through the types that a type holds", () => {
    const defined = emitStandaloneC(program, {}).match(/(?<=void destroy\d+_)\w+(?=\(.*\{)/g);
    expect(defined).toEqual(["Fork", "Cons", "Pair"]);
  });

  test("are left out where the order of freeing shows", () => {
    expect(emitStandaloneC(program, { debugMalloc: true })).not.toMatch(/destroy\d/);
  });

  test.skipIf(!compiler)("free data of any depth whole, as one release", async () => {
    const { stdout, counters } = await runCounted(program);
    expect(stdout).toBe("true\n");
    expect(counters).toMatchObject({ liveAtExit: 0, maxRelease: 200000 + 4 * 100000 });
  });
});
