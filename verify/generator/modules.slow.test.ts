import { expect, test } from "vitest";
import { parseScript } from "../../src/events/script.js";
import { LIBRARY_OUTSIDE } from "../../src/ir/outside.js";
import { standardLibrary } from "../../src/types/testing.js";
import { observeWorld } from "../compare/observed-world.js";
import { evaluateProgram } from "../evaluator/index.js";
import { saveCase } from "../fuzz/save.js";
import { scratchFolder } from "../testing/scratch-folder.js";
import { checkCase, filesOf, generateCase, shrinkCase, type Case } from "./index.js";

const library = standardLibrary();

const spread = Array.from({ length: 60 }, (_, seed) =>
  generateCase(seed, library, { modules: true }),
).filter(({ modules }) => modules !== undefined);

const textOf = (whole: Case) =>
  filesOf(whole)
    .map(({ text }) => text)
    .join("");

async function errorOf(whole: Case) {
  const script = parseScript({ path: "case.events", text: whole.events });
  const { world } = observeWorld(script, { outside: LIBRARY_OUTSIDE });
  return (await evaluateProgram(checkCase(whole, library).program!, world)).error?.message;
}

const DIVIDING: Case = {
  source: `import "base_kit" exposing (spare, six)
import "parts/tools" as T

fun entry _ =
  print spare;
  print (T.share six)
`,
  modules: [
    { path: "base_kit.rizz", text: "let spare = [1, 2]\n\nlet six = 6\n" },
    { path: "parts/tools.rizz", text: "@private let idle = 1\n\nfun share n = n / (n - n)\n" },
  ],
  events: "",
};

test("programs of several modules type-check, and use every form of import and hiding", () => {
  for (const each of spread) {
    const { diagnostics } = checkCase(each, library);
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  }
  const written = spread.map(textOf).join("");
  for (const form of ['" as M', " exposing (", '"../', "@private", "@opaque", "BaseKit.twin_0"]) {
    expect(written.includes(form), form).toBe(true);
  }
});

test("shrinking edits every file, and drops a module that is not needed", async () => {
  const fails = async (each: Case) => (await errorOf(each)) === "division by zero";
  const shrunk = await shrinkCase(DIVIDING, library, fails);
  expect(await fails(shrunk)).toBe(true);
  expect(shrunk.modules?.map(({ path }) => path)).toEqual(["parts/tools.rizz"]);
  expect(textOf(shrunk)).not.toMatch(/spare|six|idle/);
});

test("a case with modules is saved in a new folder, and runs from there", async () => {
  const folder = scratchFolder({ "fuzz-1/case.rizz": "mine" });
  saveCase(folder.path, "fuzz-1", DIVIDING, () => "a note");
  expect(folder.read("fuzz-1/case.rizz")).toBe("mine");
  const rerun = await folder.rizzo("sim fuzz-1-2/case.rizz --events fuzz-1-2/case.events");
  expect(rerun.stdout).toBe("[1, 2]\n");
  expect(rerun.stderr).toContain("division by zero");
});
