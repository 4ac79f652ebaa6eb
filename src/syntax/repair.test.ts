import { expect, test } from "vitest";
import { tokenise } from "../../grammar/lexer.js";
import { parseFile } from "./parse.js";
import { expectedAfter, repairFile } from "./repair.js";

const EVERY_FORM = [
  "type Tree ('a, 'b) = | Leaf | Node(Tree ('a, 'b) * Int, 'a -> 'b)",
  `@effectful fun f (x :: _) [a, -1] : List Int -> Int =
     let fun g (y : Int) = if !y then -1 else wait y in
     let (p, q) : Int * Int = loop i = 0, j = 1 in next i j in
     match fun z -> z with
     | Some(r) -> with { [0] <= [k] < [p + 1] -> q.[k, 0]; a <= b < c -> 1 } genarray [2] 0
     | Both s t -> (s, "text" : String)`,
];

function namesIn(text: string): string[] {
  const source = { path: "test.rizz", text };
  return repairFile(source, parseFile(source)).declarations.map(({ tree }) => tree.name.text);
}

test.each(EVERY_FORM)(
  "every beginning of a declaration gets a tree, and spares the next",
  (text) => {
    const [name] = namesIn(text);
    const tokens = tokenise(text);
    for (const { end } of tokens.slice(tokens.findIndex((token) => token.text === name))) {
      const beginning = text.slice(0, end);
      expect(namesIn(`${beginning}\nfun after x = x`), beginning).toEqual([name, "after"]);
    }
  },
);

test("a declaration that lacks any one token of its body gets a tree", () => {
  const text = EVERY_FORM[1];
  for (const { start, end } of tokenise(text).slice(3)) {
    const damaged = text.slice(0, start) + text.slice(end);
    expect(namesIn(damaged), damaged).toContain("f");
  }
});

test("a hopeless declaration is given up, and the next is kept", () => {
  expect(namesIn(`let a = (${" ; (".repeat(2000)}\nlet b = 1`)).toEqual(["b"]);
});

test("what may follow is known after an error too", () => {
  const expected = expectedAfter(tokenise("let a = if (1 + ) then 2"));
  expect([expected.has("else"), expected.has("then")]).toEqual([true, false]);
});
