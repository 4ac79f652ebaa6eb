import { describe, expect, it } from "vitest";
import { typedProgram } from "../../src/types/testing.js";
import { explainProgram } from "./index.js";

const SOURCE = `fun bump xs = match xs with
  | [] -> []
  | x :: rest -> (x + 1) :: bump rest
fun total sum xs = match xs with
  | [] -> sum
  | x :: rest -> total (sum + x) rest
fun upto n = if n == 0 then [] else n :: upto (n - 1)
fun split n = (n, n + 1)
fun entry _ =
  let kept = bump (upto (fst (split (random_int 9)))) in
  total 0 kept + total 1 kept
`;

function explained(level: 0 | 2, disabled: string[] = []) {
  return explainProgram(typedProgram(SOURCE), { level, disabled: ["fuse-lists", ...disabled] }).map(
    ({ span, label, detail }) =>
      `${span.line} ${SOURCE.slice(span.start, span.end)}: ${label}: ${detail}`,
  );
}

describe("explainProgram", () => {
  it("says why each parameter is owned or borrowed, by the rules of the level", () => {
    expect(explained(0)).toContain("1 xs: owned: its cell is reset for reuse (line 1)");
    expect(explained(2)).toContainEqual(expect.stringMatching(/^1 xs: owned: a call \(line \d+\)/));
    expect(explained(2)).toContainEqual(expect.stringMatching(/^4 xs: borrowed/));
    expect(explained(2, ["borrow"])).toContain("4 xs: owned: borrowing is turned off");
  });

  it("leaves out parameters that are not counted", () => {
    expect(explained(2).filter((line) => /^\d+ (n|sum):/.test(line))).toEqual([]);
  });

  it.each([0, 2] as const)("tells reuse from allocation at level %i", (level) => {
    expect(explained(level)).toContainEqual(expect.stringMatching(/^3 .* bump rest: reuses xs/));
    expect(explained(level)).toContainEqual(expect.stringMatching(/^7 n :: upto.*: allocates/));
  });

  it.each([0, 2] as const)("names a reused cell as the source does, at level %i", (level) => {
    const program = typedProgram(`type Tree = Leaf | Node(Tree, Int, Tree)
type Point = { x : Int, y : Int }
fun grow n = if n <= 0 then Leaf else Node(grow (n - 1), n, grow (n - 2))
fun named n = let tree = grow n in match tree with Node(l, x, r) -> Node(r, x, l) | Leaf -> Leaf
fun unnamed n = match grow n with Node(l, x, r) -> Node(r, x, l) | Leaf -> Leaf
@in_place fun turn (a, b) n = if n <= 0 then (b, a) else turn (a + b, a) (n - 1)
@in_place fun move point = { point with x = point.x + 1 }
fun entry _ = let n = random_int 9 in print (named n, unnamed n, turn (n, n) n, move { x = n, y = n })`);
    const reuses = explainProgram(program, { level }).filter(({ kind }) => kind === "reuses");
    expect(reuses.map(({ span, label }) => `${span.line} ${label}`)).toEqual([
      "4 reuses tree",
      "5 reuses the matched Node",
      "6 reuses the matched pair",
      "6 reuses the matched pair",
      "7 reuses point",
    ]);
  });

  it("finds loops, under a constructor only where that is optimised", () => {
    expect(explained(0)).toContainEqual(expect.stringMatching(/^6 total .*: loop/));
    expect(explained(2)).toContainEqual(expect.stringMatching(/^3 bump rest: loop/));
    expect(explained(0)).not.toContainEqual(expect.stringMatching(/^3 bump rest: loop/));
  });

  it.each([
    ["n == 0 || f (n - 1)", true],
    ["n > 0 && f (n - 1)", true],
    ["loop i = 0 in if i < n then next (i + 1) else break (n == 0 || f (n - 1))", true],
    ["n == 0 || (f (n - 1) && n > 3)", false],
  ])("knows whether the call in `%s` is in tail position", (body, isTail) => {
    const program = typedProgram(`fun f n = ${body}\nfun entry _ = f (random_int 9)`);
    for (const level of [0, 2] as const) {
      const loops = explainProgram(program, { level }).filter(({ kind }) => kind === "loop");
      expect(loops.filter(({ span }) => span.line === 1)).toHaveLength(isTail ? 1 : 0);
    }
  });

  it("does not claim that a pair which is optimised away allocates", () => {
    expect(explained(0)).toContainEqual(expect.stringMatching(/^8 .*: allocates/));
    expect(explained(2)).not.toContainEqual(expect.stringMatching(/^8 .*: allocates/));
  });
});
