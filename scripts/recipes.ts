/** The recipes of `docs/extending.md`: changes to the tree, and what shows that they work. */
import { type CodeBlock, codeBlocksOf } from "./pages.js";

export const RECIPES_PAGE = "docs/extending.md";

export interface Change {
  readonly path: string;
  /** Must occur exactly once. Empty for a new file. */
  readonly before: string;
  readonly after: string;
}

export interface Recipe {
  readonly title: string;
  readonly changes: readonly Change[];
  /** The text of the section's other blocks, by language: `rizzo`, `events`, `sh` and `output`. */
  readonly blocks: Readonly<Record<string, string | undefined>>;
}

function changeOf({ text }: CodeBlock): Change {
  const [heading, ...lines] = text.trimEnd().split("\n");
  const without = (sign: string): string =>
    lines
      .filter((line) => !line.startsWith(sign))
      .map((line) => `${line.slice(1)}\n`)
      .join("");
  return { path: heading.replace(/^--- /, ""), before: without("+"), after: without("-") };
}

export function recipesOf(page: string): Recipe[] {
  const recipes = page.split(/^## /m).map((section): Recipe => {
    const blocks = codeBlocksOf(section);
    return {
      title: section.slice(0, section.indexOf("\n")),
      changes: blocks.filter(({ language }) => language === "diff").map(changeOf),
      blocks: Object.fromEntries(blocks.map(({ language, text }) => [language, text])),
    };
  });
  return recipes.filter(({ changes }) => changes.length > 0);
}

/** `text` is nothing for a file that does not exist. */
export function applyChange({ path, before, after }: Change, text: string | undefined): string {
  if (before === "" && text === undefined) return after;
  const parts = (text ?? "").split(before);
  if (parts.length !== 2) throw new Error(`${path} does not have this exactly once:\n${before}`);
  return parts.join(after);
}
