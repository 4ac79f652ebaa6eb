import { describe, expect, test } from "vitest";
import { type ParseCache, parseFile } from "./parse.js";

const parse = (text: string, cache?: ParseCache) => parseFile({ path: "a.rizz", text }, cache);

/** The tree without its offsets, optional punctuation, and parentheses around one item. */
function structure(text: string) {
  const { declarations, diagnostics } = parse(text);
  expect(diagnostics).toEqual([]);
  return JSON.stringify(
    declarations.map(({ tree }) => tree),
    (key, value) => {
      if (["start", "end", "hasFirstBar", "hasLastSemicolon"].includes(key)) return undefined;
      let inner = value;
      while (inner?.kind === "group" && inner.items.length === 1) inner = inner.items[0];
      return inner;
    },
  );
}

describe("grouping", () => {
  test.each([
    ["a || b && c || d", "a || ((b && c) || d)"],
    ["a && b == c :: d", "a && (b == (c :: d))"],
    ["a :: b :: f |> x", "a :: (b :: (f |> x))"],
    ["f |> g |> x + 1", "(f |> g) |> (x + 1)"],
    ["a - b - c * d % e", "(a - b) - ((c * d) % e)"],
    ["-a * !f x", "(-a) * (!(f x))"],
    ["f -1", "(f) - (1)"],
    ["f a.[i].[j] b", "f ((a.[i]).[j]) b"],
    ["1 + if a then b else c + d", "1 + (if a then b else (c + d))"],
    ["fun x -> x :: y", "fun x -> (x :: y)"],
    ["(fun x -> x : A -> B)", "((fun x -> x) : (A -> B))"],
    ["(x : A * B * C -> D -> E)", "(x : (A * (B * C)) -> (D -> E))"],
    [
      "match a with b -> match c with d -> 1 | e -> 2",
      "match a with | b -> (match c with d -> 1 | e -> 2)",
    ],
    ["match a with b -> fun x -> 1 | c -> 2", "match a with b -> (fun x -> 1) | c -> 2"],
    [
      "if a then match b with c -> 1 | d -> 2 else 3",
      "if a then (match b with c -> 1 | d -> 2) else 3",
    ],
    ["match a with B x :: y :: z -> 1", "match a with (B x) :: (y :: z) -> 1"],
    ["loop loop = loop next in break fold", "loop loop = (loop next) in (break fold)"],
    [
      "with { 0 :: a <= i < shape b -> i < 2; } fold f x + 1",
      "(with { (0 :: a) <= i < (shape b) -> (i < 2) } fold f x) + 1",
    ],
  ])("%s", (bare, bracketed) => {
    expect(structure(`let v = ${bare}`)).toBe(structure(`let v = ${bracketed}`));
  });
});

describe("declarations", () => {
  const names = (text: string) => parse(text).declarations.map(({ tree }) => tree.name.text);

  test("layout means nothing", () => {
    const text = "let a =\nlet b = 1 in\nb fun f x = fun y -> y type T = A @effectful let _ = ()";
    expect(names(text)).toEqual(["a", "f", "T", "_"]);
  });

  test("a shebang and comments are skipped, and doc comments kept", () => {
    const text =
      "#!/usr/bin/env rizzo\n/* /* */ /// One.\n///\n/// Two.\n@effectful fun f x = x // no\nlet b = 1";
    const [first, second] = parse(text).declarations;
    expect([first.doc, second.doc]).toEqual(["One.\n\nTwo.", undefined]);
    expect(second.locate(second.tree.name)).toMatchObject({ line: 6, column: 5 });
  });

  test.each([
    ["/// Lost.\n\n/// Kept.\n// plain\nlet a = 1", "Kept."],
    ["/// Lost.\r\n// plain\r\n\r\nlet a = 1", undefined],
    ["@effectful\n/// Kept.\r\nlet a = 1", "Kept."],
    ["//// plain\nlet a = /// Inside.\n 1 /// After.", undefined],
  ])("the doc comment of %j", (text, doc) => {
    expect(parse(text).declarations[0].doc).toBe(doc);
  });

  test("a comment has its kind, its place and the line breaks around it", () => {
    const { comments } = parse("\uFEFF#!x\n\n/// a\nlet /* b\n */a = 1 // c");
    const fields = ["kind", "start", "end", "tokenIndex", "breaksBefore", "breaksAfter"] as const;
    expect(comments.map((comment) => fields.map((field) => comment[field]))).toEqual([
      ["shebang", 1, 4, 0, 0, 2],
      ["doc", 6, 11, 0, 2, 1],
      ["block", 16, 24, 1, 0, 0],
      ["line", 30, 34, 4, 0, 0],
    ]);
  });

  test("a cached tree is used again at a new place", () => {
    const cache: ParseCache = new Map();
    const [before] = parse("let a = 1", cache).declarations;
    const [, after] = parse("let b = 2\n\n let a = 1", cache).declarations;
    expect(after.tree).toBe(before.tree);
    expect(after.locate(after.tree.name)).toMatchObject({ line: 3, column: 6, start: 16 });
  });
});

describe("syntax errors", () => {
  test.each([
    ["let a = (1 + 2", "1:15 expected `)`, but found the end of the file", /`\(` on line 1/],
    [
      "let a = if b then 1",
      "1:20 expected `else`, but found the end of the file",
      /`if` on line 1/,
    ],
    [
      "fun f x =\n  let a = 1\n  let b = 2 in\n  a",
      "2:12 expected `in`, but found `let`",
      /line 2/,
    ],
    ["let a = if b = 1 then 1 else 2", "1:14 expected `then`, but found `=`", /`==`/],
    ["let f x = x", "1:7 expected `=`, but found `x`", /`fun name x/],
    ["fun f = 1", "1:7 expected a pattern, but found `=`", /needs a parameter/],
    ["let tail = 1", "1:5 expected a name, but found `tail`", /reserved/],
    ["fun f x = let type = 1 in x", "1:14 expected a pattern, but found `type`", /reserved/],
    [
      "let a = f wait c",
      "1:11 expected the end of the declaration, but found `wait`",
      /parentheses/,
    ],
    ["let a = map fun x -> x", "1:19 expected a pattern, but found `->`", /parentheses/],
    ["let a = b <> c", "1:12 expected an expression, but found `>`", /`!=`/],
    [
      "let a = match b with C -> 1 D -> 2",
      "1:31 expected the end of the declaration, but found `->`",
      /`\|` goes/,
    ],
    [
      "let a = b\nf x = 1",
      "2:1 expected a declaration (`let`, `fun` or `type`), but found `f`",
      /`fun`/,
    ],
    ["type T = A Int", "1:12 expected the end of the declaration, but found `Int`", /Box\(Int/],
    [
      'let a = "😀" + “b”',
      "1:15 “ is a smart quote (a curly quotation mark), which does not make a string",
      /straight/,
    ],
    ['let a = "b\nlet c = 1', "1:9 this string is not closed on its line", /"/],
    ["let a = 1 /* b", "1:11 this comment is never closed", /\*\//],
    ["let a =\u00a01", "1:8 this is a non-breaking or other special space (U+00A0)", /plain space/],
    ["let blå = 1", "1:7 the character `å` has no meaning outside a string", /ASCII/],
    ["let a = 0x1G", "1:9 `0x1G` is not a number", /0xFF/],
  ])("%j", (text, error, hint) => {
    const { diagnostics } = parse(text);
    expect(
      diagnostics.map(({ span, message }) => `${span.line}:${span.column} ${message}`),
    ).toEqual([error]);
    expect(diagnostics[0].hint).toMatch(hint);
  });

  test("an unfinished declaration does not take the next with it", () => {
    const file = parse("let a = 1 +\nfun f x = (\nlet b = 2\nlet c = )\nlet d = 4");
    expect(file.diagnostics.map(({ span }) => span.line)).toEqual([1, 2, 4]);
    expect(file.declarations.map(({ tree }) => tree.name.text)).toEqual(["b", "d"]);
    expect(file.damagedNames).toEqual(["a", "f", "c"]);
  });
});
