/**
 * `npm run build`: the parser, then the checked library, then the command's bundle.
 * Each file is renamed into `dist/` whole, and the entry last, so builds and runs may overlap.
 */
import { build, type OutputFile } from "esbuild";
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildGrammar } from "./build-grammar.js";
import { ROOT, STAMP_NAME, sourceStamp } from "./stamp.js";

const DIST = join(ROOT, "dist");
const ENTRY_NAME = "rizzo";
/** A command that is still running may yet load a chunk of the build before. */
const KEEP_OLD_FILES_MS = 10 * 60 * 1000;

/** Bundled CommonJS packages call `require` for Node's own modules. */
const REQUIRE_SHIM = [
  'import { createRequire as createBundleRequire } from "node:module";',
  "const require = createBundleRequire(import.meta.url);",
].join("\n");

function publish(name: string, contents: string | Uint8Array): void {
  const draft = join(DIST, `${name}.${process.pid}.tmp`);
  writeFileSync(draft, contents);
  renameSync(draft, join(DIST, name));
}

async function publishLibrary(): Promise<void> {
  // Imported late, because the front end imports the parser that was only just generated.
  const { STORED_LIBRARY_NAME, checkStandardLibrary } = await import("../src/cli/library.js");
  publish(STORED_LIBRARY_NAME, JSON.stringify(checkStandardLibrary()));
}

/** Each dynamic import becomes a chunk, so a command loads only the code that it needs. */
async function bundle(): Promise<OutputFile[]> {
  const result = await build({
    absWorkingDir: ROOT,
    entryPoints: { [ENTRY_NAME]: "src/cli/main.ts" },
    outdir: DIST,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    banner: { js: REQUIRE_SHIM },
    logLevel: "silent",
    write: false,
  });
  return result.outputFiles;
}

function publishBundle(files: readonly OutputFile[]): void {
  const isEntry = (file: OutputFile): boolean => basename(file.path) === `${ENTRY_NAME}.js`;
  for (const file of [...files.filter((file) => !isEntry(file)), ...files.filter(isEntry)]) {
    publish(basename(file.path), file.contents);
  }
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
  await buildGrammar();
  const [files] = await Promise.all([bundle(), publishLibrary()]);
  publishBundle(files);
  publish(STAMP_NAME, stamp);
  removeFilesOlderThan(startedMs - KEEP_OLD_FILES_MS);
}

try {
  await buildAll();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
