/** Tells whether `dist/` was built from the sources as they are now. Needs nothing installed. */
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const STAMP_NAME = "sources.stamp";

const SOURCE_FOLDERS = [
  "grammar",
  "src",
  "interp",
  "cbackend",
  "verify",
  "tools",
  "stdlib",
  "scripts",
];
const GENERATED_GRAMMAR = "grammar/rizzo.generated.ts";

/**
 * @param {string} path
 * @returns {boolean}
 */
function isBuildInput(path) {
  if (/\.(test|generated)\.ts$/.test(path)) return false;
  return path.startsWith("stdlib") ? path.endsWith(".rizz") : /\.(ts|js|ne|html|css)$/.test(path);
}

/** @returns {string} */
export function sourceStamp() {
  const paths = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const path of ["package.json", "package-lock.json", ...paths.filter(isBuildInput).sort()]) {
    const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
    hash.update(`${path} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  return hash.digest("hex");
}

/** @returns {boolean} */
export function isBuildFresh() {
  const stampPath = join(ROOT, "dist", STAMP_NAME);
  return (
    existsSync(join(ROOT, GENERATED_GRAMMAR)) &&
    existsSync(stampPath) &&
    readFileSync(stampPath, "utf8") === sourceStamp()
  );
}
