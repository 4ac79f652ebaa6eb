import { describe, expect, test } from "vitest";
import { PRELUDE, counted, growth } from "../../verify/testing/counting.js";
import { printStage } from "../pipeline.js";
import { typedProgram } from "../types/testing.js";

/** The growth of the counters when `entry` prints an expression of `n`, whose lists are built. */
function perItem(definitions, expression, disabled = []) {
  const source = (n) =>
    `${definitions}\nfun work n = ${expression}\nfun entry _ = say (work (${n} + random_int 1))`;
  return growth((n) => counted(source(n), [], { disabled: ["fuse-lists", ...disabled] }));
}

describe("a unique list is rebuilt in place", () => {
  test.each([
    "list_map (fun x -> x * n) xs",
    "list_reverse xs",
    "list_append xs [n]",
    "list_filter (fun x -> x % 3 != 0) xs",
    "list_filter_map (fun x -> if x % 2 == 0 then Some(x + n) else None) xs",
    "list_reverse (list_map (add 1) (list_filter (lt 5) xs))",
  ])("%s", async (expression) => {
    const { allocs } = await perItem("", `let xs = upto n in list_length (${expression})`);
    expect(allocs).toBe(1);
  });

  test("and so are the pairs in it", async () => {
    const pairs = "fun pairs n = if n == 0 then [] else (n, 0) :: pairs (n - 1)";
    const { allocs } = await perItem(
      pairs,
      "list_length (list_map (fun (a, b) -> (b, a)) (pairs n))",
    );
    expect(allocs).toBe(2);
  });

  test("without counting, and without storing its unchanged items", async () => {
    const { incs, reuses } = await perItem("", "list_length (list_reverse (upto n))");
    expect({ incs, reuses }).toEqual({ incs: 0, reuses: 1 });
  });

  test("but is copied once reuse is off", async () => {
    const { allocs } = await perItem("", "list_length (list_reverse (upto n))", ["reuse"]);
    expect(allocs).toBe(2);
  });
});

const TREE = `
type Colour = R | B
type Tree = E | T(Colour, Tree, Int, Tree)
fun size t = match t with | E -> 0 | T(_, l, _, r) -> size l + 1 + size r
fun fill n t = if n == 0 then t else fill (n - 1) (insert (n * 7919 % 10007) t)
`;

describe("inserting into a unique tree allocates one cell", () => {
  test.each([
    [
      "unbalanced",
      `fun insert x t = match t with
        | E -> T(B, E, x, E)
        | T(c, l, y, r) -> if x < y then T(c, insert x l, y, r) else if y < x then T(c, l, y, insert x r) else t`,
    ],
    [
      "balanced by one match on a tuple",
      `fun balance colour left key right = match (colour, left, key, right) with
        | (B, T(R, T(R, a, x, b), y, c), z, d) -> T(R, T(B, a, x, b), y, T(B, c, z, d))
        | (B, T(R, a, x, T(R, b, y, c)), z, d) -> T(R, T(B, a, x, b), y, T(B, c, z, d))
        | (B, a, x, T(R, T(R, b, y, c), z, d)) -> T(R, T(B, a, x, b), y, T(B, c, z, d))
        | (B, a, x, T(R, b, y, T(R, c, z, d))) -> T(R, T(B, a, x, b), y, T(B, c, z, d))
        | _ -> T(colour, left, key, right)
      fun insert x tree =
        let fun go t = match t with
          | E -> T(R, E, x, E)
          | T(c, l, y, r) -> if x < y then balance c (go l) y r else if y < x then balance c l y (go r) else t
        in match go tree with | T(_, l, y, r) -> T(B, l, y, r) | E -> E`,
    ],
    [
      "balanced by a match on the new node",
      `fun balance t = match t with
        | T(B, T(R, T(R, a, x, b), y, c), z, d) -> T(R, T(B, a, x, b), y, T(B, c, z, d))
        | T(B, T(R, a, x, T(R, b, y, c)), z, d) -> T(R, T(B, a, x, b), y, T(B, c, z, d))
        | T(B, a, x, T(R, T(R, b, y, c), z, d)) -> T(R, T(B, a, x, b), y, T(B, c, z, d))
        | T(B, a, x, T(R, b, y, T(R, c, z, d))) -> T(R, T(B, a, x, b), y, T(B, c, z, d))
        | other -> other
      fun go x t = match t with
        | E -> T(R, E, x, E)
        | T(c, l, y, r) ->
          if x < y then balance (T(c, go x l, y, r)) else if y < x then balance (T(c, l, y, go x r)) else t
      fun insert x tree = match go x tree with | T(_, l, y, r) -> T(B, l, y, r) | E -> E`,
    ],
    [
      "balanced by heights, through helpers",
      `type Avl = Tip | Fork(Avl, Int, Avl, Int)
      fun height t = match t with | Tip -> 0 | Fork(_, _, _, h) -> h
      fun fork l x r = Fork(l, x, r, 1 + max (height l) (height r))
      fun rotate_right t = match t with | Fork(Fork(a, x, b, _), y, c, _) -> fork a x (fork b y c) | _ -> t
      fun rotate_left t = match t with | Fork(a, x, Fork(b, y, c, _), _) -> fork (fork a x b) y c | _ -> t
      fun lean t = match t with | Tip -> 0 | Fork(l, _, r, _) -> height l - height r
      fun rebalance l x r =
        if height l > height r + 1 then rotate_right (fork (if lean l < 0 then rotate_left l else l) x r)
        else if height r > height l + 1 then rotate_left (fork l x (if lean r > 0 then rotate_right r else r))
        else fork l x r
      fun put x t = match t with
        | Tip -> fork Tip x Tip
        | Fork(l, y, r, _) -> if x < y then rebalance (put x l) y r else if y < x then rebalance l y (put x r) else t
      fun fill_avl n t = if n == 0 then t else fill_avl (n - 1) (put (n * 7919 % 10007) t)
      fun insert x t = t`,
      "height (fill_avl n Tip)",
    ],
  ])("%s", async (_, insert, expression = "size (fill n E)") => {
    const { allocs } = await perItem(TREE + insert, expression);
    expect(allocs).toBe(1);
  });
});

describe("what is built only to be taken apart is not built", () => {
  test.each([
    [
      "a tuple that is matched",
      "fun go n t = match (n % 3, n) with | (_, 0) -> t | (0, _) -> go (n - 1) (t + 1) | _ -> go (n - 1) t",
      "go n 0",
    ],
    [
      "a tuple that is returned",
      "fun go n = if n == 0 then (0, 1, n) else let (a, b, c) = go (n - 1) in (b, a + b, c + n)",
      "fst (go n)",
    ],
    [
      "a tuple that is passed round",
      "fun go n p = if n == 0 then p else go (n - 1) (snd p, fst p + 1)",
      "fst (go n (n, 1))",
    ],
    [
      "a tuple in a loop",
      "",
      "fst (loop i = 0, p = (n, 1) in if i == n then break p else next (i + 1) (snd p, fst p + 1))",
    ],
    [
      "an option that is returned",
      `fun root n i = if i * i > n then None else if i * i == n then Some(i) else root n (i + 1)
       fun go n t = if n == 0 then t else match root n 0 with | Some(r) -> go (n - 1) (t + r) | None -> go (n - 1) t`,
      "go n 0",
    ],
    [
      "a closure that is known",
      `fun times n f x = if n == 0 then x else times (n - 1) f (f x)
       fun go n t = if n == 0 then t else go (n - 1) (times 3 (fun x -> x + n) t)`,
      "go n 0",
    ],
    [
      "constant data",
      'fun go n t = if n == 0 then t else go (n - 1) (t + list_length [(1, "a"), (2, "b")])',
      "go n 0",
    ],
  ])("%s", async (_, definitions, expression) => {
    expect((await perItem(definitions, expression)).allocs).toBe(0);
  });
});

test("a function that only reads a structure counts nothing", async () => {
  const total = "fun total xs = match xs with | [] -> 0 | x :: rest -> x + total rest";
  expect((await perItem(total, "let xs = upto n in total xs + total xs")).incs).toBe(0);
});

test("borrowing does not hold a list while the next is built", async () => {
  const again =
    "fun again k xs = if k == 0 then list_length xs else 1 + again (k - 1) (upto (list_length xs))";
  expect((await perItem(again, "again 5 (upto n)")).peakLive).toBe(1);
});

test("recursion under a constructor needs no stack", async () => {
  const source = `fun down n = if n == 0 then [] else n :: n :: down (n - 1)
    fun entry _ = say (list_length (down 5))`;
  expect((await counted(source)).output).toBe("10\n");
  const stage = printStage(
    typedProgram(source + PRELUDE),
    { level: 2, disabled: ["fuse-lists"] },
    "constructor-loops",
    false,
  );
  expect(stage.match(/call down/g)).toHaveLength(1);
});

describe("strings", () => {
  const definitions = `
    fun stars n text = if n == 0 then text else stars (n - 1) (text + "*")
    fun size text total : String -> Int -> Int = match text with | "" -> total | _ :: rest -> size rest (total + 1)`;

  test("a unique one is appended to, and walked, in place", async () => {
    expect((await perItem(definitions, `size (stars n "") 0`)).allocs).toBe(0);
  });

  test("a shared one is not changed", async () => {
    const source = `${definitions}\nfun entry _ = let s = stars 2 "a" in say (stars 1 s, size s 0, s)`;
    expect((await counted(source)).output).toBe(`("a***", 3, "a**")\n`);
  });
});

test("a function inside constant data still owns its arguments", async () => {
  const source = `fun pick fs n = if n == 0 then list_head fs else pick (list_tail fs) (n - 1)
    fun entry _ = say (pick [fun xs -> list_length xs, fun xs -> 0] (random_int 1) (upto 3))`;
  expect(await counted(source)).toMatchObject({ output: "3\n", liveAtExit: 0 });
});
