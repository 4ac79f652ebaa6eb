/** The viewer's page as one file, lacking only the recording that `rizzo view` puts in. */
import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./stamp.js";

const PAGE_FOLDER = join(ROOT, "tools", "view", "page");
/** Their licences ask that every copy carries their notice. */
const BUNDLED_PACKAGES = ["@dagrejs/dagre", "moo"];

/** esbuild escapes whatever would end a `<script>` or `<style>` element. */
async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [join(PAGE_FOLDER, entry)],
    bundle: true,
    minify: true,
    legalComments: "none",
    logLevel: "silent",
    write: false,
  });
  return outputFiles[0].text;
}

function licenceOf(name: string): string {
  return `/* ${name}\n${readFileSync(join(ROOT, "node_modules", name, "LICENSE"), "utf8")}*/\n`;
}

export async function buildViewTemplate(): Promise<string> {
  const [script, style] = await Promise.all([bundle("main.ts"), bundle("style.css")]);
  return readFileSync(join(PAGE_FOLDER, "page.html"), "utf8")
    .replace("/* STYLE */", () => style)
    .replace("/* SCRIPT */", () => script + BUNDLED_PACKAGES.map(licenceOf).join(""));
}
