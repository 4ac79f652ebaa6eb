/** Bundles code for a browser, and puts it into a page. */
import { build } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./stamp.js";

const PACKAGE_FOLDER = /^(.*node_modules\/)((?:@[^/]+\/)?[^/]+)/;

function noticeOf(folder: string): string {
  const path = join(ROOT, folder);
  const file = readdirSync(path).find((name) => /^licen[cs]e/i.test(name));
  if (file === undefined) throw new Error(`${folder} is bundled, but has no licence file`);
  const name = folder.replace(PACKAGE_FOLDER, "$2");
  return `/* ${name}\n${readFileSync(join(path, file), "utf8")}*/\n`;
}

/**
 * Ends with the licence of each package in it, since they ask that every copy carries their notice.
 * esbuild escapes whatever would end a `<script>` or `<style>` element.
 */
export async function bundleForBrowser(entry: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    legalComments: "none",
    logLevel: "silent",
    metafile: true,
    write: false,
  });
  const inputs = Object.keys(metafile.inputs);
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  return outputFiles[0].text + [...folders].sort().map(noticeOf).join("");
}

/** One file from the folder's `page.html`, `main.ts` and `style.css`. It lacks only its data. */
export async function buildPage(folder: string): Promise<string> {
  const [script, style] = await Promise.all([
    bundleForBrowser(`${folder}/main.ts`),
    bundleForBrowser(`${folder}/style.css`),
  ]);
  return readFileSync(join(ROOT, folder, "page.html"), "utf8")
    .replace("/* STYLE */", () => style)
    .replace("/* SCRIPT */", () => script);
}
