import { describe, expect, it } from "vitest";
import { counted } from "../../verify/testing/counting.js";
import { MEMORY_MODES } from "../ir/memory.js";
import { typedProgram } from "../types/testing.js";
import { brokenInPlace, qualifyingFunctions } from "./check.js";

const errorsIn = (source) => brokenInPlace(typedProgram(source));

const IN_PLACE = `
type Tree = Leaf | Node(Tree, Int, Tree)
type Crumbs = Top | WentLeft(Crumbs, Int, Tree) | WentRight(Tree, Int, Crumbs)
type Sign = Plus(Int) | Minus(Int)
type Point = { x : Int, y : Int }
type Game = { hero : Point, board : Array Int, score : Int }
@in_place fun mapped f xs = match xs with [] -> [] | x :: rest -> f x :: mapped f rest
@in_place fun kept p xs : ('a -> Bool) -> List 'a -> List 'a =
  match xs with [] -> [] | x :: rest -> if p x then x :: kept p rest else kept p rest
@in_place fun swap (a, b) = (b, a)
@in_place fun sums xs ys =
  match (xs, ys) with (x :: xr, y :: yr) -> Cons(x + y, sums xr yr) | _ -> []
@in_place fun rotate t =
  match t with Node(Node(a, x, b), y, c) if x < y -> Node(a, x, Node(b, y, c)) | _ -> t
@in_place fun down t up = match t with Leaf -> climb Leaf up | Node(l, v, r) -> down l (WentLeft(up, v + 1, r))
@in_place fun climb t up =
  match up with
  | Top -> t
  | WentLeft(above, v, r) -> down r (WentRight(t, v, above))
  | WentRight(l, v, above) -> climb (Node(l, v, t)) above
@in_place fun insert cell sorted =
  match cell with
  | [] -> sorted
  | x :: _ ->
    match sorted with
    | y :: rest if y < x -> y :: insert cell rest
    | _ -> x :: sorted
@in_place fun sorted xs = match xs with [] -> [] | x :: rest -> insert [x] (sorted rest)
@in_place fun flip sign = match sign with Plus(n) | Minus(n) -> Minus(0 - n)
@in_place fun reverse_array given =
  let [n] = shape given in
  loop a = given, i = 0 in
    if i >= n / 2 then break a
    else
      let (low, high) = (a.[i], a.[n - 1 - i]) in
      next (array_set (array_set a [i] high) [n - 1 - i] low) (i + 1)
@in_place fun play g =
  { g with hero.x = g.hero.x + 1, board = array_set g.board [0] (g.board.[1] + 1), score = g.score + 1 }
@in_place fun all (xs, (ys, (pairs, (t, (sign, (a, g)))))) =
  ( sorted (sums (mapped (fun x -> 9 - 2 * x) xs) (list_reverse (kept (fun y -> y > 1) ys))),
    ([], (mapped swap pairs, (down (rotate t) Top, (flip sign, (reverse_array a, play g))))))
fun data n =
  let g = { hero = { x = n, y = n }, board = array_of_list (upto n), score = n } in
  let t = Node(Node(Leaf, n, Leaf), n + 1, Leaf) in
  (upto n, (upto n, ([(n, n + 1)], (t, (Plus(n), (array_of_list (upto n), g))))))
`;

describe("the rule of @in_place", () => {
  it.each(MEMORY_MODES)("accepts common updates, which allocate nothing: %s", async (memory) => {
    const program = (call) => `${IN_PLACE}
      @in_place fun run given = ${call}
      fun entry _ = print (run (data (3 + random_int 1)))`;
    const withoutData = IN_PLACE.slice(0, IN_PLACE.indexOf("fun data"));
    expect(errorsIn(withoutData)).toEqual([]);
    const idle = await counted(program("given"), [], { memory });
    const called = await counted(program("all given"), [], { memory });
    expect(called.output).toContain("[7, 10], [], [(4, 3)], Node(Leaf, 4, Node(Leaf, 5, Leaf))");
    expect([called.allocs, called.arrayCopies]).toEqual([idle.allocs, 0]);
  });

  it.each([
    [
      "fun f xs = match xs with x :: r -> Cons(x, Cons(x, r)) | _ -> []",
      "went to `Cons` at line 1",
    ],
    ["fun f xs = match xs with x :: _ -> Cons(x, xs) | _ -> []", "`xs` is handed on whole"],
    ["fun f (a, b) = Some(a)", "it has 1 field, and what was matched here has 2 fields"],
    ["fun f xs = list_append xs xs", "updates a shared value: `xs` is still needed"],
    ["fun f xs = list_length (list_reverse xs) + list_length xs", "`xs` is still needed"],
    ["fun f n xs = list_map (fun x -> x + n) xs", "needs a closure"],
    ["fun f xs = list_map (add 1) xs", "too few arguments"],
    ["fun f xs = list_map (fun x -> Some(x)) xs", "`Some` has no cell to take"],
    ['fun f s = s + "!"', "builds a string"],
    ["fun f n = string_of_int n", "builds a new value"],
    ['fun f a b = a + b\nlet s = f "a" "b"', "add strings"],
    ["fun f n = list_range 0 n", "`list_range` builds or updates a value and is not `@in_place`"],
    ["fun f a = let b = array_set a [0] 1 in a.[0] + b.[0]", "this write copies the array"],
    ["fun f a = list_reverse a.[0]", "an element is read from `a`"],
    ["fun f n = list_reverse table\nlet table = list_range 0 3", "`table` is a top-level value"],
    [
      "fun f (a, b) = loop p = a in if b then break p else next (let (x, _) = (p, p) in fst (x, b))",
      "outside the loop",
    ],
  ])("refuses %s", (source, reason) => {
    expect(errorsIn(`@in_place ${source}`).map(({ message }) => message)).toEqual([
      expect.stringContaining(reason),
    ]);
  });

  it("holds for every function of the library that promises it", () => {
    expect(brokenInPlace(typedProgram(""), () => true)).toEqual([]);
  });

  it("tells which functions would qualify", () => {
    const program = typedProgram("fun swap (a, b) = (b, a)\nfun both a = (a, a)");
    expect(qualifyingFunctions(program).map(({ binder }) => binder.name)).toEqual(["swap"]);
  });
});
