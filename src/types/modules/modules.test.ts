import { expect, test } from "vitest";
import { memo } from "../../support/memo.js";
import type { SourceFile } from "../../support/source.js";
import { PROGRAM } from "../../support/symbols.js";
import { type ParsedFile, parseFile } from "../../syntax/parse.js";
import { checkProgram } from "../check.js";
import { moduleFinder, standardLibrary } from "../testing.js";
import { storeOf } from "./finder.js";
import { loadGraph } from "./graph.js";
import { Linker } from "./link.js";

const MODULES = Object.entries({
  "parts/shapes": "type Shape = Dot\nfun area Dot = 0\n@private let three = 3",
  "parts/blobs": "type Shape = Dot\ntype Blob = Dot\nfun area _ = 1",
  point: "type Point = { x : Int }\n@opaque type Key = { secret : Int }\nlet key = { secret = 1 }",
  origin: 'import "point"\nlet origin = { x = 0 }',
  faulty: 'fun f x = (x, 1 + "a")',
  ring: 'import "main"',
}).map(([name, text]) => ({ path: `${name}.rizz`, text }));

function said(text: string) {
  const main = { path: "main.rizz", text };
  const options = { needsEntry: false, modules: moduleFinder(storeOf([main, ...MODULES])) };
  const { diagnostics } = checkProgram([main], standardLibrary(), options);
  return diagnostics.map(({ message, hint }) => `${message}; ${hint}`);
}

const SHAPES = 'import "parts/shapes"';

test.each([
  ['import "prats/shapse"\nlet n = Shapse.area', 'did you mean "parts/shapes"?'],
  ['import "parts/shapes.rizz"', 'write `import "parts/shapes"`'],
  ['import "ring"', "cycle: main.rizz -> ring.rizz -> main.rizz"],
  ['import "std/nothing"', 'the library has no module "std/nothing"'],
  ['import "faulty"\nlet n = Faulty.f 1 + 1', "String"],
  [`${SHAPES}\nlet n = Shapes.aera`, "did you mean `area`?"],
  [`${SHAPES}\nlet n = area`, "write `Shapes.area`, or add `exposing (area)`"],
  [`${SHAPES} as S\nlet n = Shapes.area`, "its import names it `S`"],
  [`${SHAPES} exposing (three)\nlet n = three`, "`three` is private to parts/shapes.rizz"],
  [`${SHAPES} exposing (Dot)`, "write `Shape`"],
  [`${SHAPES} exposing (area)\nlet area = 1`, "a declaration of the same name hides it"],
  [`${SHAPES}\nimport "point" as Shapes`, "already names the module on line 1"],
  [`${SHAPES} exposing (area)\nimport "parts/blobs" exposing (area)\nlet n = area`, "by both"],
  [`${SHAPES} exposing (Shape)\nimport "parts/blobs" exposing (Blob)\nlet n = Dot`, "ambiguous"],
  [`${SHAPES}\nimport "parts/blobs"\nlet n = Shapes.area Blobs.Dot`, "Blob"],
  ['import "point"\nlet n = Point.key.secret', "opaque"],
])("%j has one complaint", (text, wanted) => {
  expect(said(text)).toEqual([expect.stringContaining(wanted)]);
});

test("fields need no prefix, also from a module that is not imported directly", () => {
  expect(said('import "origin"\nlet n = Origin.origin.x + 1')).toEqual([]);
});

test("the work grows with the number of modules, and an unchanged one is checked once", () => {
  const work = (count: number) => {
    const files = Array.from({ length: count }, (_, n) => ({
      path: `m${n}.rizz`,
      text: `${n === 0 ? "" : `import "m${n - 1}"`}\ntype R = { f${n} : Int }\nfun f r = r.f0 + { f${n} = 1 }.f${n}`,
    }));
    const parsed = new Map(files.map((file) => [file.path, parseFile(file)]));
    const parse = ({ path }: { path: string }) => parsed.get(path) as ParsedFile;
    const linker = new Linker(standardLibrary().environment, { isForEditor: false });
    return [1, 2].map(() => {
      const before = linker.namesHandedOver;
      const graph = loadGraph(files.slice(-1), moduleFinder(storeOf(files)), parse);
      expect(linker.link(graph, PROGRAM).whole.diagnostics).toEqual([]);
      return linker.namesHandedOver - before;
    });
  };
  const [[half], [whole, again]] = [work(100), work(200)];
  expect(whole).toBeLessThan(2.02 * half);
  expect(again).toBeLessThan(whole / 199);
});

test("an edit checks again only the importers that can tell, and finds what a fresh check does", () => {
  const texts = new Map([
    ["base", "type P = { x : Int }\ntype T = A | B\nfun make n = { x = n }\nfun same a = a"],
    ["middle", 'import "base"\nlet point = Base.same (Base.make 1)\nlet t = Base.A'],
    ["top", 'import "middle"\nlet n = Middle.point.x + 1'],
    ["main", 'import "top"\nlet n = Top.n'],
  ]);
  const trees = new Map<string, ParsedFile>();
  const parse = (file: SourceFile) => memo(trees, file.text, () => parseFile(file));
  const linker = new Linker(standardLibrary().environment, { isForEditor: true });
  const layers = new Set<unknown>();
  const checkedAfter = (old: string, edited: string) => {
    texts.set("base", texts.get("base")!.replace(old, edited));
    const files = [...texts].map(([name, text]) => ({ path: `${name}.rizz`, text }));
    const modules = moduleFinder(storeOf(files));
    const { units, whole } = linker.link(loadGraph(files.slice(-1), modules, parse), PROGRAM);
    const fresh = checkProgram(files.slice(-1), standardLibrary(), { needsEntry: false, modules });
    expect(whole.diagnostics).toEqual(fresh.diagnostics);
    const ids = whole.definitions.map(({ binder }) => binder.id);
    expect(new Set(ids).size).toBe(ids.length);
    const anew = units.slice(0, -1).filter(({ layer }) => !layers.has(layer) && layers.add(layer));
    return anew.map(({ sources }) => sources[0].path.replace(".rizz", "")).join(" ");
  };
  expect(checkedAfter("", "")).toBe("base middle top");
  expect(checkedAfter("x = n", "x = (fun m -> m) n")).toBe("base");
  expect(checkedAfter("type P", "/// A point.\ntype P")).toBe("base");
  expect(checkedAfter("fun make", "let added = 1\nfun make")).toBe("base middle");
  expect(checkedAfter("let added = 1", `let added = [${"fst (1, 1), ".repeat(600)}1]`)).toBe(
    "base middle top",
  );
  expect(checkedAfter("x : Int", "x : String")).toBe("base middle top");
  expect(checkedAfter("fun same", "@private fun same")).toMatch(/^base middle/);
});
