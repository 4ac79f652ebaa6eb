import { afterAll, expect, test } from "vitest";
import type { TextEdit } from "vscode-languageserver";
import { Editor } from "../testing.js";

const editor = new Editor();
afterAll(async () => expect(await editor.quit()).toBe(0));

const OPTIONS = { options: { tabSize: 8, insertSpaces: false } };

test.each([
  ['\n\nlet a=[ "😀",1 ] // c  ', 'let a = ["😀", 1] // c\n'],
  ["\uFEFF fun f x=\r\n\tlet y=x in y", "\uFEFFfun f x =\r\n  let y = x in\r\n  y\r\n"],
])("formats %j by changing only white space", async (text, expected) => {
  expect((await editor.initialised).capabilities.documentFormattingProvider).toBe(true);
  const document = editor.open(text);
  const edits = await document.ask<TextEdit[]>("formatting", OPTIONS);
  expect(document.textAfter(edits)).toBe(expected);
  for (const { range } of edits) expect(document.textAt(range).trim()).toBe("");
});

test("has no edit for a formatted file or for one with a syntax error", async () => {
  expect(await editor.open("let a = 1\r\n").ask("formatting", OPTIONS)).toEqual([]);
  expect(await editor.open("let  a = (").ask("formatting", OPTIONS)).toBeNull();
});
