/** Holds the manual to the compiler. After a deliberate change, `--update` rewrites its outputs. */
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { renderDiagnostic } from "../src/support/diagnostics/render.js";
import { OPTIMISATIONS } from "../src/optimise/switches.js";
import { compileProgram } from "../src/pipeline.js";
import { checkText, standardLibrary } from "../src/types/testing.js";
import { LIBRARY_PAGE, libraryPage } from "./library-page.js";
import { codeBlocksOf, pagePaths, readPage } from "./pages.js";
import { RECIPES_PAGE, applyChange, recipesOf } from "./recipes.js";
import { ROOT } from "./stamp.js";
import { replayPage } from "./testing.js";

const isRizzo = ({ language }) => /^rizzo?$/.test(language);

/** The anchors that a page's headings get. */
function anchorsOf(page: string) {
  return Array.from(page.matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

describe.each(pagePaths())("%s", (path) => {
  const page = readPage(path);

  // A recipe's program needs the recipe's changes.
  const programs = path === RECIPES_PAGE ? [] : codeBlocksOf(page).filter(isRizzo);
  for (const { text, line } of programs) {
    test(`the block at line ${line} compiles without a warning`, () => {
      const { diagnostics, program } = checkText(text, path);
      expect(diagnostics.map((each) => renderDiagnostic(each, [{ path, text }]))).toEqual([]);
      if (program!.main) compileProgram(program!, { level: 2, check: true });
    });
  }

  test("has no broken link", () => {
    const prose = page.replace(/```.*?```|`[^`\n]*`/gs, "");
    const links = Array.from(prose.matchAll(/\]\((?!https?:)([^)]+)\)/g), ([, link]) => link);
    const broken = links.filter((link) => {
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(path), file) : path;
      if (!existsSync(join(ROOT, target))) return true;
      return anchor !== undefined && !anchorsOf(readPage(target)).includes(anchor);
    });
    expect(broken).toEqual([]);
  });
});

test("the manual's index lists every page", () => {
  const index = readPage("docs/README.md");
  const names = pagePaths().map((path) => basename(path));
  expect(names.filter((name) => name !== "README.md" && !index.includes(`](${name})`))).toEqual([]);
});

test("the command's page describes every optimisation as the compiler does", () => {
  const page = readPage("docs/command.md").replaceAll("\\|", "|").replace(/ +/g, " ").toLowerCase();
  for (const [name, description] of Object.entries(OPTIMISATIONS)) {
    expect(page).toContain(`| \`${name}\` | ${description.toLowerCase()}. |`);
  }
});

test.each(recipesOf(readPage(RECIPES_PAGE)))("the recipe $title still applies", ({ changes }) => {
  for (const change of changes) {
    const text = existsSync(join(ROOT, change.path)) ? readPage(change.path) : undefined;
    expect(applyChange(change, text)).toContain(change.after);
  }
});

describe(LIBRARY_PAGE, () => {
  test("is current; `npm run docs` writes it", async () => {
    expect(readPage(LIBRARY_PAGE)).toBe(await libraryPage());
  });

  test("describes every public name", () => {
    const listed = Array.from(readPage(LIBRARY_PAGE).matchAll(/^- \*\*`(?!type )(\w+)/gm));
    const inModules = readdirSync(join(ROOT, "stdlib/std")).flatMap((file) => {
      const found = readPage(`stdlib/std/${file}`).matchAll(
        /^(@private\s)?(?:@\w+\s)*(?:fun|let) (\w+)/gm,
      );
      return Array.from(found).flatMap(([, isPrivate, name]) => (isPrivate ? [] : [name]));
    });
    const names = [...standardLibrary().definitions.map(({ binder }) => binder.name), ...inModules];
    expect(listed.map(([, name]) => name).sort()).toEqual(
      names.filter((name) => !name.startsWith("_")).sort(),
    );
  });
});

test.each([
  "docs/tutorial.md",
  "docs/memory.md",
  "docs/projects.md",
  "docs/command.md",
  "docs/architecture.md",
])("%s shows what its commands print", async (path) => {
  await expect(await replayPage(readPage(path))).toMatchFileSnapshot(join(ROOT, path));
});
