import { expect, test } from "vitest";
import { loadCase } from "./cases.js";

test.each(["", "// stderr: \n"])("a rejected case must give its message: %j", (line) => {
  const source = { path: "silent.rizz", text: `${line}// rejected-at-line: 1\n` };
  expect(() => loadCase("silent", source)).toThrow(/silent.rizz .* needs a `\/\/ stderr: TEXT`/);
});
