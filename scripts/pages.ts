/** The manual's pages, and the fenced blocks in them. */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./stamp.js";

export interface CodeBlock {
  readonly language: string;
  readonly text: string;
  /** Of its opening fence. */
  readonly line: number;
}

/** From the root of the package. */
export function pagePaths(): string[] {
  const pages = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...pages.map((name) => `docs/${name}`)];
}

export function readPage(path: string): string {
  return readFileSync(join(ROOT, path), "utf8");
}

/** A block in a list item is indented, and is given without that. */
export function codeBlocksOf(page: string): CodeBlock[] {
  return Array.from(page.matchAll(/^( *)```(\w*)\n(.*?)^\1```$/gms), (match) => {
    const [, indent, language, text] = match;
    return {
      language,
      text: text.replace(new RegExp(`^${indent}`, "gm"), ""),
      line: page.slice(0, match.index).split("\n").length,
    };
  });
}
