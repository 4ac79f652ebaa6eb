import { afterAll, expect, onTestFinished, test } from "vitest";
import type { CompletionItem, Hover, Location, WorkspaceEdit } from "vscode-languageserver";
import { Editor } from "../testing.js";

const editor = new Editor({ args: ["--stdio"] });
afterAll(async () => expect(await editor.quit()).toBe(0));

const TYPES = `type Point = { x : Int, y : Int }
type Game = { hero : Point, x : String }
type alias Path = List Point
`;

function open(marked: string) {
  const document = editor.open(TYPES + marked);
  onTestFinished(() => document.close());
  return document;
}

test.each([
  ["fun f g = g.hero.‸", "x y"],
  ["fun f g = max (g.hero.‸", "x y"],
  ["fun f g = let n = g.‸ in g.hero", "hero x"],
  ["fun f g = if g.hero.y‸ > 0 then", "x y"],
  ["fun f g = { g with hero.‸ }", "x y"],
  ["fun f g = g.‸\nfun h n = n", "x y hero"],
])("completes the fields in %s", async (marked, expected) => {
  const items = await open(marked).ask<CompletionItem[]>("completion");
  expect(items.map(({ label }) => label).join(" ")).toBe(expected);
});

test.each([
  ["fun f g = g.hero.‸x", "x : Int"],
  ["fun f p : ‸Point -> Int = 1", "type Point = { x : Int, y : Int }"],
  ["fun f p : ‸Path -> Int = 1", "type alias Path = List Point"],
])("describes %s", async (marked, expected) => {
  expect(JSON.stringify(await open(marked).ask<Hover>("hover"))).toContain(expected);
});

test("goes to the field of the record that the types decide", async () => {
  const { range } = await open("fun f p = p.‸x + p.y").ask<Location>("definition");
  expect(range.start).toEqual({ line: 0, character: 15 });
});

test("renaming a field or a variable writes out a name that is both", async () => {
  const renamed = async (marked: string) => {
    const document = open(marked);
    const { changes } = await document.ask<WorkspaceEdit>("rename", { newName: "n" });
    return document.textAfter(changes![document.uri]);
  };
  expect(await renamed("fun f { x, y } g = { g with hero.‸x = x, x = g.x }")).toBe(
    `${TYPES.replace("x :", "n :")}fun f { n = x, y } g = { g with hero.n = x, x = g.x }`,
  );
  expect(await renamed("fun f ‸x = { x, y = x }")).toBe(`${TYPES}fun f n = { x = n, y = n }`);
});
