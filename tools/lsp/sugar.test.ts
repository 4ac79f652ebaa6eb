import { afterAll, expect, test } from "vitest";
import type { Hover, WorkspaceEdit } from "vscode-languageserver";
import { Editor } from "./testing.js";

const editor = new Editor({ args: ["--stdio"] });
afterAll(async () => expect(await editor.quit()).toBe(0));

test("a rename reaches both sides of a bar, the guard and a string's holes", async () => {
  const program = (name: string, mark = "") =>
    `fun f p = match p with (${name}, 0) | (_, ${mark}${name}) if ${name} > 1 -> "n \\(${name})" | _ -> ""`;
  const document = editor.open(program("n", "‸"));
  const { changes } = await document.ask<WorkspaceEdit>("rename", { newName: "count" });
  expect(document.textAfter(changes![document.uri])).toBe(program("count"));
  document.close();
});

test.each([
  ['fun f n = "\\(1) and \\(‸n + 0.5)"', "n : Float"],
  ["let a = list_fold (‸+) 0 [1]", "Int -> Int -> Int"],
  ["let a = [true] >> ‸list_length", "List Bool -> Int"],
])("the hover in %s", async (marked, shown) => {
  const document = editor.open(marked);
  expect(JSON.stringify((await document.ask<Hover>("hover")).contents)).toContain(shown);
  document.close();
});
