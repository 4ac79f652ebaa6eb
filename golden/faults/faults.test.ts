import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../cbackend/package-root.js";
import { StalePatch, plant } from "./fault.js";
import { FAULTS } from "./faults.js";

test.each(FAULTS)("the patch for $name applies", (fault) => {
  const text = readFileSync(join(packageRoot(), fault.file), "utf8");
  expect(plant(fault, text)).not.toBe(text);
});

test("a patch needs exactly one place, however that is laid out", () => {
  const fault = { ...FAULTS[0], find: "f(a, b)", replace: "$&" };
  expect(plant(fault, "x = f(a,\n    b);")).toBe("x = $&;");
  expect(() => plant(fault, "fa, b")).toThrow(StalePatch);
  expect(() => plant(fault, "f(a, b) + f(a, b)")).toThrow(StalePatch);
});
