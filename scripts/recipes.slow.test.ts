/** Follows every recipe of the manual in one copy of the tree, and runs what each one shows. */
import { execa } from "execa";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readPage } from "./pages.js";
import { RECIPES_PAGE, applyChange, recipesOf } from "./recipes.js";
import { ROOT } from "./stamp.js";

const NOT_COPIED = [".git", "node_modules", "dist", "editors"];

const recipes = recipesOf(readPage(RECIPES_PAGE));
const copy = mkdtempSync(join(tmpdir(), "rizzo-recipes-"));
const inCopy = execa({
  cwd: copy,
  input: "",
  stripFinalNewline: false,
  env: { RIZZO_CACHE_DIR: join(copy, "cache") },
});

beforeAll(async () => {
  for (const name of readdirSync(ROOT).filter((each) => !NOT_COPIED.includes(each))) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  for (const change of recipes.flatMap(({ changes }) => changes)) {
    const path = join(copy, change.path);
    const text = existsSync(path) ? readFileSync(path, "utf8") : undefined;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, applyChange(change, text));
  }
  await inCopy("npm", ["run", "build"]);
});

afterAll(() => rmSync(copy, { recursive: true, force: true }));

test("the changed tree passes the type checker", async () => {
  const { stdout } = await inCopy("npx", ["tsc"], { reject: false });
  expect(stdout).toBe("");
});

test.each(recipes)("$title", async ({ blocks }) => {
  writeFileSync(join(copy, "recipe.rizz"), blocks.rizzo ?? "");
  writeFileSync(join(copy, "recipe.events"), blocks.events ?? "");
  const command = blocks.sh ?? "node bin/rizzo.js run recipe.rizz --events recipe.events";
  expect((await inCopy("sh", ["-ec", command])).stdout).toBe(blocks.output);
  if (blocks.rizzo === undefined) return;
  const diff = ["bin/rizzo.js", "diff", "recipe.rizz", "--events", "recipe.events"];
  expect((await inCopy("node", diff)).stdout).toContain("The runs agree");
});
