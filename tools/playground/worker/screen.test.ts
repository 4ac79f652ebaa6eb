import { expect, test } from "vitest";
import { KEPT_LINES, Screen } from "./screen.js";

function shown(...writes: string[]) {
  const screen = new Screen();
  for (const bytes of writes) screen.write(bytes);
  return screen.text;
}

test("characters and sequences may be cut anywhere", () => {
  expect(shown(..."old\n\x1b[2J\x1b[H\x1b[?25labc\n\xc3\xa6\x1b[1;2HX\x1b[3;3H!")).toBe(
    "aXc\næ\n  !",
  );
});

test("only the last lines are kept, and the cursor cannot leave them", () => {
  const lines = Array.from({ length: 5 * KEPT_LINES }, (_, index) => String(index));
  expect(shown(lines.join("\n"))).toBe(lines.slice(-KEPT_LINES).join("\n"));
  expect(shown("\x1b[999999999;999999999Hx").length).toBeLessThan(2 * KEPT_LINES);
});
