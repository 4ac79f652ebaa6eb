import { describe, expect, test } from "vitest";
import { isUsers } from "../../support/symbols.js";
import { checkLibrary, checkProgram } from "../check.js";
import { printType } from "../print.js";
import { standardLibrary, typedProgram } from "../testing.js";

const userDefinitions = (text: string) => typedProgram(text).definitions.filter(isUsers);

function typeOfF(text: string) {
  const definition = userDefinitions(text).find(({ binder }) => binder.name === "f");
  return definition && printType(definition.binder.type);
}

describe.each<[string, [string, string][]]>([
  [
    "polymorphism",
    [
      ["fun f g h x = g (h x)", "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b"],
      ['let f = let id = fun x -> x in (id 1, id "a", ())', "Int * String * Unit"],
      ['let f = (g 1, g "a") fun g x = x', "Int * String"],
      ["fun f x = let fun g n = if n == 0 then x else g (n - 1) in g", "'a -> Int -> 'a"],
      ["fun f x = g x 1 fun g x y = f x", "'a -> 'b"],
      ["let f = list_map fst", "List ('a * 'b) -> List 'a"],
      ["let g = list_fold let f = g (fun n _ -> n) (1 + 1)", "List 'a -> Int"],
      ["let f = list_reverse []", "List Int"],
      ['let f = list_reverse [] let g = "a" :: f', "List String"],
      [
        "let f = (never, None, [], delay never)",
        "Later 'a * Option 'b * List 'c * Delayed (Later 'd)",
      ],
    ],
  ],
  [
    "operators",
    [
      ['fun g x = x + x let f = (g 1, g 1.5, g "a")', "Int * Float * String"],
      ["fun f x y = -x < y * 2.5e-7", "Float -> Float -> Bool"],
      ["fun f x y = x % y", "Int -> Int -> Int"],
      ["fun g x = x - x let f = fst (g, 1)", "Int -> Int"],
      ["let f = -9223372036854775808", "Int"],
    ],
  ],
  [
    "annotations",
    [
      ["fun f x : Delay Int -> Delayed Int = x", "Delayed Int -> Delayed Int"],
      ["fun f x : Sync ('a, 'b) -> Sync 'a 'b = x", "Sync ('a, 'b) -> Sync ('a, 'b)"],
      [
        "fun f x : Later Signal Int -> Later (Signal Int) = x",
        "Later (Signal Int) -> Later (Signal Int)",
      ],
      ["let f = (fun m n -> m + n : Int -> Int -> Int)", "Int -> Int -> Int"],
      ["fun f x : 'a -> 'a = let y : 'a = x in (y : 'b)", "'a -> 'a"],
      [
        "fun f x : 'a -> Int * 'a = let id : 'a -> 'a = fun y -> y in (id 1, id x)",
        "'a -> Int * 'a",
      ],
      ["fun f (x : String) = x + x", "String -> String"],
    ],
  ],
  [
    "::",
    [
      ["fun f x rest = x :: rest", "'a -> Later (Signal 'a) -> Signal 'a"],
      ["fun f (x :: _) = x", "Signal 'a -> 'a"],
      ["fun f x y rest = x :: y :: rest", "'a -> 'a -> List 'a -> List 'a"],
      ["fun f l = match l with _ :: rest -> 1 + f rest", "List 'a -> Int"],
      ["fun f l = match l with x :: _ -> x | [] -> 0", "List Int -> Int"],
      ["fun f s = match s with c :: rest -> rest + c", "String -> String"],
      ['fun f s = match s with "a" :: "b" :: _ -> 1 | "" -> 0', "String -> Int"],
      ["fun f x = let first = fun (y :: _) -> y in first [x]", "'a -> 'a"],
      [
        'let f = let first = fun (y :: _) -> y in (first (const 1), first (const "a"))',
        "Int * String",
      ],
      [
        "fun f a b = let first = fun (y :: _) -> y in (first a, first b)",
        "Signal 'a -> Signal 'b -> 'a * 'b",
      ],
      ["let f = [] :: []", "List (List 'a)"],
    ],
  ],
  [
    "modal operators",
    [
      [
        "fun f c s = sync (wait c) (watch s)",
        "Chan 'a -> Signal (Option 'b) -> Later (Sync ('a, 'b))",
      ],
      ["fun f g s = g |> tail s", "(Signal 'a -> 'b) -> Signal 'a -> Later 'b"],
      [
        "fun f g x l = laterapp (ostar g (delay x)) l",
        "Delayed ('a -> 'b -> 'c) -> 'a -> Later 'b -> Later 'c",
      ],
      ["let f = delay Some(1)", "Delayed (Option Int)"],
    ],
  ],
  [
    "constructors",
    [
      ["let f = list_map Some [1]", "List (Option Int)"],
      ["let f = Both 1", "'a -> Sync (Int, 'a)"],
      ['let f = Both (1 + 1) ("a")', "Sync (Int, String)"],
      ["let f = Both (1, 2) 3", "Sync (Int * Int, Int)"],
      ["let f = Some (1, 2)", "Option (Int * Int)"],
      ["fun g a b = (a, b) let f = g Some(1) (2)", "Option Int * Int"],
      ["fun g a b = b let f = g None (1, 2)", "Int * Int"],
      [
        "fun f s = match s with Left a -> a | Right (b) -> b | Both -1 _ -> 0",
        "Sync (Int, Int) -> Int",
      ],
      ["fun f Some(x) None (a, b) = x", "Option 'a -> Option 'b -> 'c * 'd -> 'a"],
      ["let f = A(B) type T = A(U) type U = B | C(T)", "T"],
      ["type T = A let g = A type U = A let f = (g, A)", "T * U"],
      ["type List = Nil | One let f = (Nil, [One])", "List * List List"],
    ],
  ],
  [
    "loops and arrays",
    [
      [
        "fun f n = loop i = 0, s = 0.0 in if i == n then break s else next (i + 1) s",
        "Int -> Float",
      ],
      [
        "fun f next break = next (loop i = 0 in let next = break i in break next)",
        "('a -> 'b) -> (Int -> 'a) -> 'b",
      ],
      ["fun loop fold = fold let f = loop 1", "Int"],
      ["fun f a = a.[0, 1]", "Array 'a -> 'a"],
      [
        'let f = with { [0] <= [i] < [2] -> "a"; [2] <= _ < [3] -> "b" } genarray [3] ""',
        "Array String",
      ],
      ["fun f a = with { [0] <= iv < [1] -> a } genblocks [1] a", "Array 'a -> Array 'a"],
      [
        "fun f g = with { [0] <= iv < [1] -> iv } fold g true",
        "(Bool -> List Int -> Bool) -> Bool",
      ],
    ],
  ],
])("%s", (_, cases) => {
  test.each(cases)("%s", (text, type) => {
    expect(typeOfF(text)).toBe(type);
  });
});

describe("the typed source", () => {
  test("values come in dependency order, then source order", () => {
    const text = "fun g _ = d let a = 1 let b = g () + c let c = 3 let d = 4 let e = 5";
    const values = userDefinitions(text).filter(({ value }) => value.kind !== "lambda");
    expect(values.map(({ binder }) => binder.name)).toEqual(["a", "c", "d", "b", "e"]);
  });

  test("a computed argument of a polymorphic value is evaluated outside it", () => {
    const [argument, f] = userDefinitions("let f = Both (random_int 6)");
    expect(argument.value.kind).toBe("apply");
    expect(f.binder.generics).toHaveLength(1);
    expect(f.value).toMatchObject({ args: [{ kind: "global", id: argument.binder.id }] });
  });

  test("constants have their values", () => {
    const [{ value }] = userDefinitions(String.raw`let a = ("\u{1F600}\\\"\n\r\t", -007)`);
    expect(value).toMatchObject({
      first: { literal: { text: '😀\\"\n\r\t' } },
      second: { literal: { digits: "-7" } },
    });
  });

  test("entry is called with its variables decided", () => {
    expect(printType(typedProgram("fun entry _ = []").main!.type)).toBe("List Int");
  });
});

describe("the library", () => {
  const file = (path: string, text: string) => ({ path, text });

  test("survives JSON, and a check leaves it as it was", () => {
    const json = JSON.stringify(standardLibrary());
    const library = JSON.parse(json);
    const text = 'fun map x = x fun entry _ = (map 1, list_map (fun s -> s + "a") [])';
    const { program } = checkProgram([file("a", text)], library, { needsEntry: true });
    expect(printType(program!.main!.type)).toBe("Int * List String");
    expect(JSON.stringify(library)).toBe(json);
  });

  test("keeps operator classes, and hides its private names and intrinsics", () => {
    const builtins = file("builtins", "fun _one x : Int -> Int = __one x");
    const files = [
      file("a", "fun twice x = _plus x x"),
      file("b", "fun _plus a b = a + b let one = _one 1"),
    ];
    const { library } = checkLibrary(builtins, files);
    const user = file("c", 'let a = twice "a" let b = twice true let c = _plus let d = __one');
    const { diagnostics } = checkProgram([user], library!, { needsEntry: false });
    expect(diagnostics.map(({ span }) => user.text.slice(span.start, span.end))).toEqual([
      "true",
      "_plus",
      "__one",
    ]);
  });
});
