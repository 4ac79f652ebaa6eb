/** The shape of the tree, beyond what the linter sees in one file. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { importProblem } from "./layers.js";
import { ROOT } from "./stamp.js";

const FOLDERS = "grammar src interp cbackend runtime-c verify tools golden bench scripts";
const MAX_FILES_IN_FOLDER = 22;

/**
 * A walk over a tree recurses through its parts, so a circle may pass through one of these. The
 * evaluator's walk keeps its recursion in data: its frames, and the scopes of its closures.
 */
const TREE_WALKS = [
  "src/resolve/expressions.ts",
  "src/types/infer/expression.ts",
  "src/lower/expressions.ts",
  "verify/evaluator/control.ts",
  "verify/evaluator/values.ts",
];

const sources = FOLDERS.split(" ")
  .flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map(
      (path) => `${folder}/${path}`,
    ),
  )
  .filter((path) => /\.(ts|js|c|h)$/.test(path))
  .filter((path) => !/\.(test|generated)\.ts$|node_modules/.test(path));

function importsOf(path: string) {
  const text = readFileSync(join(ROOT, path), "utf8");
  return Array.from(text.matchAll(/(?:from |import[ (])"(\.[^"]+)\.js"/g), ([, target]) =>
    posix.join(posix.dirname(path), `${target}.ts`),
  );
}

const imports = new Map(sources.map((path) => [path, importsOf(path)]));

function reachedFrom(path: string) {
  const reached = new Set(imports.get(path));
  for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
  return reached;
}

test("files import each other in a circle only for a tree walk within one folder", () => {
  const reach = new Map(sources.map((path) => [path, reachedFrom(path)]));
  const isPartOf = (walk: string, path: string) =>
    path.startsWith(`${posix.dirname(walk)}/`) &&
    reach.get(walk)!.has(path) &&
    reach.get(path)!.has(walk);
  const inCircles = sources.filter((path) => reach.get(path)!.has(path));
  expect(inCircles.filter((path) => !TREE_WALKS.some((walk) => isPartOf(walk, path)))).toEqual([]);
});

test(`no folder has more than ${MAX_FILES_IN_FOLDER} source files`, () => {
  const folders = sources.map((path) => posix.dirname(path));
  const sizeOf = (folder: string) => folders.filter((each) => each === folder).length;
  expect([...new Set(folders)].filter((each) => sizeOf(each) > MAX_FILES_IN_FOLDER)).toEqual([]);
});

test.each([
  ["src/ir/ir.ts", "tools/explain/index.js"],
  ["src/rc/insert.ts", "src/optimise/inline.js"],
  ["src/new-stage/index.ts", "src/ir/ir.js"],
  ["interp/run.ts", "cbackend/index.js"],
  ["cbackend/index.ts", "interp/run.js"],
  ["tools/api/index.ts", "tools/cli/load.js"],
  ["tools/lsp/server.test.ts", "tools/cli/load.js"],
  ["tools/driver/driver.ts", "cbackend/package-root.js"],
  ["verify/compare/index.test.ts", "golden/cases-suite.js"],
  ["src/rc/insert.ts", "verify/testing/runs.js"],
])("the linter refuses %s importing %s", (from, to) => {
  expect(importProblem(from, to)).toBeDefined();
});
