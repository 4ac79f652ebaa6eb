/**
 * `npm run build`: the parser, the checked library, the pages, the command and the API.
 * Each file is renamed into `dist/` whole, so builds and runs may overlap.
 */
import { build } from "esbuild";
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { SCRIPT_SOURCES, type ScriptName, scriptPath } from "../cbackend/scripts.js";
import { installed } from "../tools/host/installation.js";
import { TEMPLATE_NAME, WORKER_NAME } from "../tools/playground/protocol.js";
import { PAGE_TEMPLATE_NAME } from "../tools/view/template.js";
import { buildGrammar } from "./build-grammar.js";
import { buildPage, bundleForBrowser } from "./bundle-page.js";
import { ROOT, STAMP_NAME, sourceStamp } from "./stamp.js";

const DIST = join(ROOT, "dist");
/** Another build may be under way, so its files stay for a while. */
const KEEP_OLD_FILES_MS = 60 * 1000;
/** CommonJS has no `import.meta`. The directive must stay first to count. */
const BUNDLE_PRELUDE = `"use strict";
const bundleUrl = require("node:url").pathToFileURL(__filename).href;`;
const FOR_NODE = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "silent",
  write: false,
} as const;

function publish(name: string, contents: string | Uint8Array): void {
  const draft = join(DIST, `${name}.${process.pid}.tmp`);
  writeFileSync(draft, contents);
  renameSync(draft, join(DIST, name));
}

async function publishLibrary(): Promise<void> {
  // Imported late, because the front end imports the parser that was only just generated.
  const { STORED_LIBRARY_NAME, checkLibrarySources } = await import("../tools/driver/library.js");
  const { encodeLibrary } = await import("../tools/driver/stored-library.js");
  publish(STORED_LIBRARY_NAME, encodeLibrary(checkLibrarySources(installed())));
}

/** What `bin/rizzo.js` runs. A dynamic import's module starts only when asked. */
async function bundle(): Promise<string> {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ["tools/cli/main.ts"],
    format: "cjs",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: BUNDLE_PRELUDE },
    // Large, and of use to one command: it is read from `node_modules` when that one starts.
    external: ["vscode-languageserver"],
  });
  return outputFiles[0].text;
}

/** Its dependencies are installed beside it. */
async function bundleModule(entry: string): Promise<string> {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: [entry],
    format: "esm",
    packages: "external",
  });
  return outputFiles[0].text;
}

async function publishPages(): Promise<void> {
  const [viewer, playground, worker] = await Promise.all([
    buildPage("tools/view/page"),
    buildPage("tools/playground/page"),
    bundleForBrowser("tools/playground/worker/main.ts"),
  ]);
  publish(PAGE_TEMPLATE_NAME, viewer);
  publish(TEMPLATE_NAME, playground);
  publish(WORKER_NAME, worker);
}

function removeFilesOlderThan(timeMs: number): void {
  for (const name of readdirSync(DIST)) {
    const path = join(DIST, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && stats.mtimeMs < timeMs) rmSync(path, { force: true, recursive: true });
  }
}

async function buildAll(): Promise<void> {
  const startedMs = Date.now();
  const stamp = sourceStamp();
  mkdirSync(DIST, { recursive: true });
  buildGrammar();
  const code = await bundle();
  await Promise.all([publishPages(), publishLibrary()]);
  publish("rizzo.cjs", code);
  publish("api.js", await bundleModule("tools/api/index.ts"));
  for (const [name, source] of Object.entries(SCRIPT_SOURCES)) {
    publish(basename(scriptPath(name as ScriptName)), await bundleModule(source));
  }
  publish(STAMP_NAME, stamp);
  removeFilesOlderThan(startedMs - KEEP_OLD_FILES_MS);
}

try {
  await buildAll();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
