import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test, vi } from "vitest";
import type { CompletionItem, Location, WorkspaceEdit } from "vscode-languageserver";
import { Editor } from "./testing.js";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "rizzo-modules-")));
const uriOf = (name: string) => pathToFileURL(join(folder, name)).href;
const SHAPES = `type Shape = Circle(Int)
@opaque type Tally = Tally(Int)
@private let three = 3
fun area (Circle(r)) = three * r
`;
mkdirSync(join(folder, "parts"));
writeFileSync(join(folder, "parts/shapes.rizz"), SHAPES);
writeFileSync(join(folder, "parts/faulty.rizz"), 'let n = 1 + "a"');
writeFileSync(join(folder, "closed.rizz"), 'import "parts/shapes" exposing (area)\nlet f = area');

const editor = new Editor();
afterAll(async () => {
  await editor.quit();
  rmSync(folder, { recursive: true });
});

async function labelsAt(text: string) {
  const document = editor.open(text, uriOf("typing.rizz"));
  const items = await document.ask<CompletionItem[]>("completion");
  document.close();
  return items.map(({ label }) => label);
}

test("completion offers what a module shows, and only behind its name", async () => {
  const head = 'import "parts/shapes" as S\n';
  expect(await labelsAt(`${head}let n = S.‸`)).toEqual(["area", "Circle"]);
  expect(await labelsAt(`${head}let n : S.Sh‸ = 1`)).toEqual(["Shape", "Tally"]);
  expect(await labelsAt('import "parts/shapes" exposing (a‸)')).toEqual(["area", "Shape", "Tally"]);
  const plain = await labelsAt('import "parts/shapes" as S exposing (Shape)\nlet n = ‸');
  expect(plain).toEqual(expect.arrayContaining(["S", "Circle", "list_map"]));
  expect(plain).not.toContain("area");
});

test("definition and rename reach files that are not open", async () => {
  const text = 'import "parts/shapes"\nfun entry _ = Shapes.ar‸ea (Shapes.Circle(1))';
  const main = editor.open(text, uriOf("main.rizz"));
  expect(await main.ask<Location>("definition")).toMatchObject({
    uri: uriOf("parts/shapes.rizz"),
    range: { start: { line: 3, character: 4 } },
  });
  const { changes = {} } = await main.ask<WorkspaceEdit>("rename", { newName: "size" });
  const counts = Object.entries(changes).map(([uri, edits]) => [basename(uri), edits.length]);
  expect(Object.fromEntries(counts)).toEqual({
    "shapes.rizz": 1,
    "main.rizz": 1,
    "closed.rizz": 2,
  });
  expect(main.textAfter(changes[main.uri])).toContain("Shapes.size (");
  await expect(main.ask("rename", { newName: "f" })).rejects.toThrow("depends on itself");
  main.close();
});

test("an imported file has its diagnostics, and its unsaved text counts", async () => {
  const main = editor.open('import "parts/faulty"\nlet m = Faulty.n', uriOf("main.rizz"));
  expect(await main.diagnostics()).toEqual([]);
  await vi.waitFor(() => expect(editor.published.get(uriOf("parts/faulty.rizz"))).toHaveLength(1));
  const next = main.nextDiagnostics();
  editor.open("@private let n = 1", uriOf("parts/faulty.rizz"));
  expect((await next)[0].message).toContain("`n` is private");
});

test.each([
  {
    part: "@total fun down n = if n <= 0 then 0 else down (n - 1‸)",
    user: "@total fun f n = Part.down n",
    typed: " + 1",
    wanted: /`f` is `@total`, but may not end because of `down`/,
  },
  {
    part: "@in_place fun swap (a, b) = ‸(b, a)",
    user: "@in_place fun f p = Part.swap p",
    typed: "if a == b then snd ((a, a), (b, b)) else ",
    wanted: /`f` is not in place, as this call of `swap` may allocate/,
  },
])("breaking $part while typing shows there and in its importer", async (each) => {
  const user = editor.open(`import "part"\n${each.user}`, uriOf("user.rizz"));
  const part = editor.open(each.part, uriOf("part.rizz"));
  const shown = (uri: string) => editor.published.get(uri)?.map(({ message }) => message);
  const expectShown = (own: unknown[], importers: unknown[]) =>
    vi.waitFor(() => expect([part.uri, user.uri].map(shown)).toEqual([own, importers]), 30_000);
  await expectShown([], []);
  part.type(each.typed);
  const own = expect.stringMatching(/^`(down|swap)` is/);
  await expectShown([own], [expect.stringMatching(each.wanted)]);
  part.type("", each.typed.length);
  await expectShown([], []);
  user.close();
  part.close();
});
