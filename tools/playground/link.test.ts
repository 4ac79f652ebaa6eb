import { expect, test } from "vitest";
import { draftOf, fragmentOf } from "./link.js";

test("a link holds a draft, in characters that no mail or chat program breaks", () => {
  const draft = { source: 'æ 😀 "</script>"\n'.repeat(50), level: 0, ir: "inc x.0" } as const;
  expect(fragmentOf(draft)).toMatch(/^#v1=[\w-]+$/);
  expect(draftOf(fragmentOf(draft)!)).toEqual(draft);
});

test("a damaged link holds nothing", () => {
  const whole = fragmentOf({ source: "fun entry _ = 1", level: 2 })!;
  const wrongShape = fragmentOf({ source: 1, level: 2 } as never)!;
  for (const fragment of ["", "#v1=", "#v1=%%", whole.slice(0, -8), wrongShape]) {
    expect(draftOf(fragment)).toBeUndefined();
  }
});

test("a draft over the limit has no link", () => {
  expect(fragmentOf({ source: " ".repeat(2 ** 21), level: 2 })).toBeUndefined();
});
