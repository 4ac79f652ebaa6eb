/** The trees and comments of a file hold all of it but its white space, as a formatter needs. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { lexer } from "../grammar/lexer.js";
import { parseFile } from "../src/syntax/parse.js";
import { respell } from "../src/syntax/testing.js";
import { standardLibrary } from "../src/types/testing.js";
import { generateCase } from "../verify/generator/index.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const EVERY_SPELLING = `import "a" import "b/c" as D exposing (e, F) import "g" exposing (import)
@private @opaque type R 'a = { x : Int, y : M.T 'a } type alias S = R Int
@extern("a.h", "b") type T @total @extern("c") let c : Int -> T
let r = f p.x (g q).y.z M.v.w M.C { x, y = 0xF_F } { p with a.b = 1_0, c } >> (+) >> (-); (*)
fun s { x, y = M.C(1 | 2) } = match x with { x } | M.D if a; b -> if a then b else c; d | _ -> e
type A 'a 'b = B | C('a * ('b) -> List (Int, Int), Int) //// four
type D ('a) = | E
/// Documented.
@effectful fun f (x) [-1, - 2.50] (y :: z : A) : Int = - 007 + -(1e3) - --1 /* a */ /* b
*/ let g = fun x -> let fun h () : Int = "\\u{41}" in let (k : T) : T = List . map in a.[1, 2] :: []
let m = (match a with b -> true, match a with | B c -> !never | _ -> wait c |> ((d)))
let w = with { a <= i < b -> 1; } fold f (with { a <= [i] < b -> 1; c <= j < d -> 2 } modarray a)
let l : Int = loop i = 0, j = 1 in if i then next i j else break j // last`;

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (/^(\..*|node_modules|dist)$/.test(entry.name)) return [];
    if (entry.isDirectory()) return sourcesIn(path);
    return path.endsWith(".rizz") ? [path] : [];
  });
}

/** As the bare lexer reads them. */
function wordsOf(text: string): string[] {
  const shebang = /^#!.*/.exec(text) ?? [];
  const lexed = [...lexer.reset(text.replace(/^#!.*/, ""))];
  return [...shebang, ...lexed.filter(({ type }) => type !== "space").map((token) => token.text)];
}

function expectRespelled(text: string, path = "test.rizz") {
  const { imports, declarations, comments, diagnostics } = parseFile({ path, text });
  if (diagnostics.length > 0) {
    expect(text, `${path}: ${diagnostics[0].message}`).toContain("// rejected-at-line:");
    return;
  }
  const trees = [...imports, ...declarations].map(({ tree }) => tree);
  expect(respell(trees, comments), path).toEqual(wordsOf(text));
  for (const comment of comments) expect(text.slice(comment.start, comment.end)).toBe(comment.text);
}

test("every spelling is kept, with comments anywhere", () => {
  expectRespelled(`#!/usr/bin/env rizzo\n${EVERY_SPELLING}`);
  expectRespelled(String.raw`let s = "a \(f (x) "b\(y)") \\(c) \(z : Int)" + ")"`);
  for (const comment of ["\n/* c */", "\n// c\r\n", "\n/// c\n"]) {
    expectRespelled(wordsOf(EVERY_SPELLING).join(comment));
  }
});

test("every file of the repository is kept", () => {
  const paths = sourcesIn(ROOT);
  expect(paths.length).toBeGreaterThan(100);
  for (const path of paths) expectRespelled(readFileSync(path, "utf8"), path);
});

test("generated programs are kept", () => {
  for (let seed = 0; seed < 10; seed++) {
    expectRespelled(generateCase(seed, standardLibrary()).source);
  }
});
