/** Runs `rizzo fmt` on the project's own Rizzo, for `npm run format`. It takes `--check`. */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { formatFiles } from "../tools/format/files.js";
import { ROOT } from "./stamp.js";

/** The only files that are not formatted. */
function keepsItsLayout(path: string): boolean {
  // What an earlier release stored beside these holds places in them.
  if (/^golden\/io\/format-\d+\//.test(path)) return true;
  // A golden that expects an error at a certain line.
  return /^\/\/ (rejected-at-line:|stderr: .*\.rizz:\d)/m.test(readFileSync(path, "utf8"));
}

process.chdir(ROOT);
const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.rizz"];
const paths = execFileSync("git", listing, { encoding: "utf8" })
  .split("\0")
  .filter((path) => existsSync(path) && !keepsItsLayout(path));
const onlyChecks = process.argv.includes("--check");
process.exitCode = formatFiles(paths, onlyChecks);
if (onlyChecks && process.exitCode !== 0) console.error("`npm run format` formats Rizzo files.");
