import { expect, test } from "vitest";
import { targetOf } from "./table.js";
import { wineEnvironment } from "./wine.js";

test("a Windows host builds for itself, with its own compiler and no Wine", () => {
  const own = targetOf({}, "win32");
  expect(own.extension).toBe(".exe");
  expect([own.compiler, own.runner]).toEqual([undefined, undefined]);
  expect(targetOf({ target: "windows" }, "win32")).toBe(own);
  expect(targetOf({ target: "windows" }, "linux").platform).toBe(own.platform);
  expect(targetOf({}, "linux").platform).not.toBe(own.platform);
});

test("Wine is quiet and reads UTF-8, and the user's own choices stay", () => {
  expect(wineEnvironment({})).toEqual({ WINEDEBUG: "-all", LC_CTYPE: "C.UTF-8" });
  expect(wineEnvironment({ LC_ALL: "C", LANG: "da_DK.UTF-8" }).LC_ALL).toBe("C.UTF-8");
  const own = { WINEDEBUG: "+file", LANG: "da_DK.utf8" };
  expect(wineEnvironment(own)).toEqual(own);
});
