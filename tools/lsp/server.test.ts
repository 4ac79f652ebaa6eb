import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import type {
  CompletionItem,
  DocumentSymbol,
  Hover,
  InlayHint,
  Location,
  MarkupContent,
  SemanticTokens,
  WorkspaceEdit,
} from "vscode-languageserver";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";
import { packageRoot } from "../../cbackend/package-root.js";
import { LEGEND } from "./features/semantic-tokens.js";
import { Editor, type OpenDocument } from "./testing.js";

const editor = new Editor({ args: ["--stdio"] });
afterAll(async () => expect(await editor.quit()).toBe(0));

function open(marked: string, uri?: string): OpenDocument {
  const document = editor.open(marked, uri);
  onTestFinished(() => document.close());
  return document;
}

async function hover(document: OpenDocument): Promise<string | undefined> {
  const found = await document.ask<Hover | null>("hover");
  return (found?.contents as MarkupContent | undefined)?.value
    .replace(/```(rizzo)?\n?/g, "")
    .trim();
}

async function labels(marked: string): Promise<string[]> {
  const items = await open(marked).ask<CompletionItem[]>("completion");
  return items.map(({ label }) => label);
}

async function renamed(marked: string, newName: string): Promise<string> {
  const document = open(marked);
  const { changes } = await document.ask<WorkspaceEdit>("rename", { newName });
  return document.textAfter(changes![document.uri]);
}

async function colours(document: OpenDocument): Promise<string[]> {
  const { data } = await document.ask<SemanticTokens>("semanticTokens/full");
  const found = [];
  for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
    const [down, right, length, type, bits] = data.slice(at, at + 5);
    line += down;
    character = down === 0 ? character + right : right;
    const end = { line, character: character + length };
    const modifiers = LEGEND.tokenModifiers.filter((_, bit) => bits & (1 << bit));
    const text = document.textAt({ start: { line, character }, end });
    found.push([text, LEGEND.tokenTypes[type], ...modifiers].join(" "));
  }
  return found;
}

describe("diagnostics", () => {
  test("follow the typing", async () => {
    const document = open("let count = 1\nlet more = coun‸ + 1\n");
    const [error] = await document.diagnostics();
    expect(error.message).toBe("the name `coun` is not defined\nhint: did you mean `count`?");
    expect(document.textAt(error.range)).toBe("coun");
    expect(await document.type("t").diagnostics()).toEqual([]);
  });

  test("include warnings, and nothing from the guess at a broken declaration", async () => {
    const document = open("fun f x = match x with Some(y) -> y\nfun g x = (unknown +\n");
    const found = await document.diagnostics();
    expect(found.map(({ severity, range }) => [severity, range.start.line])).toEqual([
      [2, 0],
      [1, 1],
    ]);
  });

  test("are cleared when the document closes", async () => {
    const document = editor.open("let x = y");
    expect(await document.diagnostics()).toHaveLength(1);
    document.close();
    expect(await document.nextDiagnostics()).toEqual([]);
  });

  test("cover the deepest nesting that the compiler takes", async () => {
    const document = open(`let x = ${"[".repeat(2400)}y${"]".repeat(2400)}`);
    expect((await document.diagnostics())[0].message).toContain("`y` is not defined");
  });
});

describe.each([
  ["LF", "", "\n"],
  ["CRLF", "", "\r\n"],
  ["CR", "", "\r"],
  ["a byte-order mark and CRLF", "\uFEFF", "\r\n"],
])("with astral text and %s", (_, mark, lineEnd) => {
  const lines = [
    'let a = ("é😀", wrong) // ø',
    "/// Größe 𝔸",
    'let size = 1 /* 😀😀 */ let b = ("😀", si‸ze)',
  ];
  const text = mark + lines.join(lineEnd);

  test("positions count UTF-16 units", async () => {
    const document = open(text);
    const [{ range }] = await document.diagnostics();
    expect(range.start).toEqual({ line: 0, character: 16 + mark.length });
    expect(document.textAt(range)).toBe("wrong");
    expect(await hover(document)).toBe("size : Int\n\nGröße 𝔸");
    expect(await colours(document)).toEqual(
      expect.arrayContaining([
        '"é😀" string',
        "// ø comment",
        "/* 😀😀 */ comment",
        "size variable",
      ]),
    );
    expect(await renamed(text, "n")).toBe(document.textAt().replaceAll("size", "n"));
    expect(await document.moveTo("wrong‸").type('"😀"', 5).diagnostics()).toEqual([]);
  });
});

describe("hover", () => {
  test.each([
    ["fun swap pair = let (a, b) = pair in (‸b, a)", "b : 'b"],
    ["fun twice x = x\nlet n = twi‸ce 1", "twice : 'a -> 'a\n// here: Int -> Int"],
    [
      "/// A tree.\ntype T 'x = L | N(T 'x, 'x)\nlet t : ‸T Int = L",
      "type T 'a =\n  | L\n  | N(T 'a, 'a)\n\nA tree.",
    ],
    ["type T = ‸N(Int, String)", "N : Int -> String -> T"],
    ["let s = 1 :‸: never", "Signal Int"],
    ["let n = loop i = 0.5 in break i‸", "i : Float"],
    ["let n = 1 ‸  + 2", undefined],
    ["let n = unkno‸wn", undefined],
  ])("%s", async (marked, expected) => expect(await hover(open(marked))).toBe(expected));

  test("gives the library's text", async () => {
    expect(await hover(open("let c = cl‸ock"))).toMatch(
      /^clock : Int -> Signal Int\n\nThe time since/,
    );
  });

  test.each([
    "fun f x =\n  let word = string_of_int x in\n  (wo‸rd +\nfun g y = y",
    "fun f x =\n  let word = string_of_int x\n  let other = 1 in\n  wo‸rd",
    'fun f x =\n  x\n  let word = "" in\n  wo‸rd',
    'fun f x = match x with\n  | Some(\n  | None -> let word = "" in if wo‸rd',
    'fun word x = "a" +\nlet y = let word = "" in 1 + wo‸rd',
  ])("works among errors: %j", async (marked) => {
    const document = open(marked);
    expect(await document.diagnostics()).not.toEqual([]);
    expect(await hover(document)).toBe("word : String");
  });
});

describe("navigation", () => {
  test("respects shadowing", async () => {
    const document = open("let x = 1\nfun f x =\n  let x = ‸x + x in\n  x\nlet y = x");
    const { range } = await document.ask<Location>("definition");
    expect(range.start).toEqual({ line: 1, character: 6 });
    const places = async (includeDeclaration: boolean) => {
      const found = await document.ask<Location[]>("references", {
        context: { includeDeclaration },
      });
      return found.map(({ range: { start } }) => `${start.line}:${start.character}`);
    };
    expect(await places(true)).toEqual(["1:6", "2:10", "2:14"]);
    expect(await places(false)).toEqual(["2:10", "2:14"]);
    expect(await document.ask("documentHighlight")).toHaveLength(3);
  });

  test.each(["list_map", "clock", "Some"])(
    "reaches %s in the library's real file",
    async (name) => {
      const { uri, range } = await open(`let x = ‸${name}`).ask<Location>("definition");
      const library = open(readFileSync(fileURLToPath(uri), "utf8"), uri);
      expect(library.textAt(range)).toBe(name);
      library.cursor = range.start;
      expect(await hover(library)).toContain(`${name} : `);
      await expect(library.ask("prepareRename")).rejects.toThrow("belongs to the library");
    },
  );

  test("finds no error in the library's own files", async () => {
    const folder = join(packageRoot(), "stdlib");
    for (const name of readdirSync(folder).filter((file) => file.endsWith(".rizz"))) {
      const path = join(folder, name);
      const document = open(readFileSync(path, "utf8"), pathToFileURL(path).href);
      expect(await document.diagnostics()).toEqual([]);
    }
  });
});

describe("completion", () => {
  test.each([
    [
      "fun f a = let b = 1 in ‸",
      ["a", "b", "f", "list_map", "Some", "match"],
      ["Int", "then", "_each_tick"],
    ],
    ["fun f a = let b = ‸ in let c = 1 in c", ["a"], ["b", "c"]],
    ["fun f a = match a with Some(b) -> b | None -> (‸\nfun g c = c", ["a", "g"], ["b", "c"]],
    ["fun f input = 1 + in‸", ["input"], []],
    ["fun f a =\n  let b = a in\n  ‸\n  let c = 1 in c", ["a", "b"], ["c"]],
    ["fun f a = if a ‸", ["then", "a"], ["else", "match"]],
    ["fun f n = loop i = 0 in ‸", ["i", "n", "next", "break"], []],
    ["let a = with { [0] <= [i] < [3] -> ‸", ["i"], []],
    ["type T = A\nfun f a = match a with ‸", ["A", "None", "true"], ["a", "list_map", "T"]],
    ["type T = A\nlet x : List ‸", ["T", "Int", "Signal"], ["A", "x", "let"]],
    ["‸", ["fun", "let", "type"], ["list_map"]],
    ["let a = /* note */‸", ["a"], []],
  ])("%j", async (marked, present, absent) => {
    const found = await labels(marked);
    expect(found).toEqual(expect.arrayContaining(present));
    expect(found.filter((label) => absent.includes(label))).toEqual([]);
  });

  test.each([
    'let a = "li‸"',
    'let a = "li‸',
    "let a = 1 // li‸",
    "let a = /* ‸ */ 1",
    "/// ‸",
    "fun na‸",
  ])("offers nothing in %j", async (marked) => expect(await labels(marked)).toEqual([]));

  test("gives the innermost meaning of a name, and replaces the word so far", async () => {
    const document = open("fun f x = let map' = 1 in let map = 1.5 in map'‸");
    const items = await document.ask<CompletionItem[]>("completion");
    const [item, ...others] = items.filter(({ label }) => label === "map");
    expect([item.detail, others]).toEqual(["Float", []]);
    expect(document.textAfter([item.textEdit as never])).toMatch(/ in map$/);
  });
});

describe("rename", () => {
  test.each([
    ["fun f ‸x = (x, fun x -> x)", "y", "fun f y = (y, fun x -> x)"],
    ["let a = ‸f 1\nfun f n = f n // f", "map", "let a = map 1\nfun map n = map n // f"],
    [
      "type T = ‸T(T)\nfun f (T(x)) : T -> T = T x",
      "U",
      "type T = U(T)\nfun f (U(x)) : T -> T = U x",
    ],
    ["type ‸T = T(T)\nfun f x : T -> T = T x", "U", "type U = T(U)\nfun f x : U -> U = T x"],
    ["type T 'a = A(‸'a)\ntype U 'a = B('a)", "'b", "type T 'b = A('b)\ntype U 'a = B('a)"],
    ["let ‸n = 1\nfun f x = (n +", "m", "let m = 1\nfun f x = (m +"],
  ])("%j to %s", async (marked, name, expected) =>
    expect(await renamed(marked, name)).toBe(expected),
  );

  test.each([
    ["let a = ‸list_map", "b", "belongs to the library"],
    ["let a : ‸Int = 1", "B", "belongs to the library"],
    ["let a = ‸b", "c", "no single definition"],
    ["let a = ‸1", "c", "no name here"],
    ["let ‸a = 1", "match", "is reserved"],
    ["let ‸a = 1", "_", "is reserved"],
    ["let ‸a = 1", "Big", "not a valid name"],
    ["let ‸a = 1", "größe", "not a valid name"],
    ["let ‸a = 1", "b ", "not a valid name"],
    ["let ‸a = 1", "", "not a valid name"],
    ["type T = ‸A", "a", "not a valid name"],
    ["let ‸a = 1\nlet b = 2", "b", "`b` is already defined"],
    ["fun f ‸a = fun b -> a + b", "b", "would change what `a` on line 1"],
    ["fun f b = fun ‸a -> a + b", "b", "would change what `b` on line 1"],
    ["fun ‸f x = x\nlet n = abs 1", "abs", "would change what `abs` on line 2"],
    ["type T = ‸A(Int)\nlet n = Some(1)", "Some", "would change what `Some`"],
    ["let ‸a = 1\nfn f x = 2 fn g y = a", "b", "mend the errors first"],
  ])("refuses %j to %j", async (marked, name, reason) => {
    await expect(renamed(marked, name)).rejects.toThrow(reason);
  });

  test("is prepared with the name's range", async () => {
    const range = { start: { line: 0, character: 4 }, end: { line: 0, character: 8 } };
    expect(await open("let na‸me = 1").ask("prepareRename")).toEqual({
      range,
      placeholder: "name",
    });
  });
});

test("the outline lists each declaration, a broken one too", async () => {
  const document = open("type T = A | B(Int)\nlet _ = 1\nlet n = 1\nfun f x = (n +\nfun\n");
  const symbols = await document.ask<DocumentSymbol[]>("documentSymbol");
  expect(symbols.map(({ name, range }) => [name, document.textAt(range)])).toEqual([
    ["T", "type T = A | B(Int)"],
    ["n", "let n = 1"],
    ["f", "fun f x = (n +"],
  ]);
  expect(symbols[0].children?.map(({ name, detail }) => `${name} : ${detail}`)).toEqual([
    "A : T",
    "B : Int -> T",
  ]);
});

test("semantic tokens tell names by their meaning", async () => {
  const text =
    "#!rizzo\n/// d\nfun f next : Int -> Option Int = /* a\nb */ loop i = next in break Some(abs i)";
  expect(await colours(open(text))).toEqual([
    ...["#!rizzo comment", "/// d comment documentation", "fun keyword", "f function declaration"],
    ...["next parameter declaration", "Int type defaultLibrary", "-> operator"],
    ...["Option type defaultLibrary", "Int type defaultLibrary", "/* a comment", "b */ comment"],
    ...["loop keyword", "i variable declaration", "next parameter", "in keyword", "break keyword"],
    ...["Some enumMember defaultLibrary", "abs function defaultLibrary", "i variable"],
  ]);
});

describe("inlay hints", () => {
  const PROGRAM = `type Tree = Leaf | Node(Tree, Tree)
fun size t = match t with Leaf -> 0 | Node(l, r) -> size l + size r + 1
fun flip t = match t with Leaf -> Leaf | Node(l, r) -> /* 😀 */ Node(flip r, flip l)
fun grow n = if n == 0 then Leaf else Node(grow (n - 1), Leaf)
fun entry _ = let t = grow (random_int 9) in size t + size (flip t)
`;

  async function hinted(document: OpenDocument, range = document.whole): Promise<string> {
    const hints = await document.ask<InlayHint[]>("inlayHint", { range });
    return document.textAfter(
      hints.map(({ position, label }) => ({
        range: { start: position, end: position },
        newText: `«${label}»`,
      })),
    );
  }

  test("show borrowing and reuse, without holding up other answers", async () => {
    const document = open(PROGRAM).moveTo("fun ‸size");
    const hints = hinted(document);
    expect(await Promise.race([hints, hover(document)])).toBe("size : Tree -> Int");
    expect(await hints).toContain("fun size «borrowed»t =");
    expect(await hints).toContain("Node(flip r, flip l)«reuses t»");
    const third = { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } };
    expect((await hinted(document, third)).match(/«.*?»/g)).toEqual(["«reuses t»"]);
  });

  test("stay in their places while the file has an error", async () => {
    const document = open(PROGRAM);
    const before = await hinted(document);
    document.moveTo("‸fun flip").type("let broken = (\n");
    expect(await hinted(document)).toBe(before.replace("fun flip", "let broken = (\nfun flip"));
  });

  test("are withheld for a text that has since changed", async () => {
    const document = open(PROGRAM);
    const hints = hinted(document);
    document.type("\n");
    await expect(hints).rejects.toThrow("the document has changed");
  });
});

test("included files join each program, as the editor has them", async () => {
  const folder = scratchFolder({ "my lib/shared.rizz": "\uFEFFlet limit = 1\r\n" });
  const uriOf = (name: string) => pathToFileURL(join(folder.path, name)).href;
  const other = new Editor({ args: ["-I", "my lib", "-I", "missing"], cwd: folder.path });
  onTestFinished(async () => void (await other.quit()));
  const first = other.open("let a = ‸limit + 1", uriOf("first.rizz"));
  const second = other.open("fun a cap = limit + cap", uriOf("second.rizz"));
  expect([await first.diagnostics(), await second.diagnostics()]).toEqual([[], []]);
  expect(other.messages).toEqual([expect.stringMatching(/cannot read .*missing/)]);

  const { changes } = await first.ask<WorkspaceEdit>("rename", { newName: "most" });
  expect(
    Object.values(changes!).map((edits) => edits.map(({ range }) => range.start.character)),
  ).toEqual([[4], [8], [12]]);
  expect(Object.keys(changes!)[0]).toMatch(/\/my%20lib\/shared\.rizz$/);
  await expect(first.ask("rename", { newName: "cap" })).rejects.toThrow("line 1 of second.rizz");

  const changed = first.nextDiagnostics();
  other.open('let limit = "one"', uriOf("my lib/shared.rizz"));
  expect(await changed).toHaveLength(1);
});
