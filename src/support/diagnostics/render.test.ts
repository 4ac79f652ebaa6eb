import { expect, test } from "vitest";
import { createLocator } from "../locator.js";
import { renderDiagnostic } from "./render.js";

function render(text: string, marked: string, hint?: string) {
  const start = text.indexOf(marked);
  const span = createLocator("a.rizz", text)(start, start + marked.length);
  const diagnostic = { severity: "error", span, message: "wrong", hint } as const;
  return renderDiagnostic(diagnostic, [{ path: "a.rizz", text }]).split("\n");
}

test("shows the place, the underlined line and the hint", () => {
  expect(render("one\n\ttwo three\nfour", "three\nfour", "mend it")).toEqual([
    "a.rizz:2:6: error: wrong",
    "  2 |     two three",
    "    |         ^^^^^",
    "  hint: mend it",
  ]);
});

test("underlines past wide characters, and keeps controls from the terminal", () => {
  expect(render("😀\u001b x", "x")).toEqual([
    "a.rizz:1:4: error: wrong",
    "  1 | 😀\uFFFD x",
    "    |     ^",
  ]);
});

test("shows only the neighbourhood of the place in a long line", () => {
  const [, line, underline] = render(`${"a".repeat(5000)}b${"c".repeat(5000)}`, "b");
  expect(line).toMatch(/^ {2}1 \| …a{100}bc{99}…$/);
  expect(underline.indexOf("^")).toBe(line.indexOf("b"));
});

test("cuts a long line between characters", () => {
  const [, line] = render(`${"😀".repeat(200)} b${"😀".repeat(200)}`, "b");
  expect(line).toMatch(/^ {2}1 \| …😀+ b😀+…$/u);
});
