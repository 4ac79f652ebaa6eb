/**
 * Installs and builds whatever is missing or stale, so that a fresh clone needs only Node.
 * It reads no standard input and writes no standard output: those belong to the program to come.
 */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, isBuildFresh } from "./stamp.js";

const STDERR = 2;

/**
 * @param {string} path
 * @returns {Record<string, any>}
 */
function readJson(path) {
  return JSON.parse(readFileSync(join(ROOT, path), "utf8"));
}

/** @returns {boolean} */
function isInstalled() {
  const { dependencies, devDependencies } = readJson("package.json");
  const locked = readJson("package-lock.json").packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = join(folder, "package.json");
    return (
      existsSync(join(ROOT, manifest)) && readJson(manifest).version === locked[folder]?.version
    );
  });
}

/**
 * @param {string} activity
 * @param {string[]} args
 * @returns {void}
 */
function runNpm(activity, args) {
  console.error(`rizzo: ${activity}...`);
  const { status, error } = spawnSync("npm", args, {
    cwd: ROOT,
    stdio: ["ignore", STDERR, STDERR],
    shell: process.platform === "win32",
  });
  if (status === 0) return;
  console.error(
    `rizzo: error: \`npm ${args.join(" ")}\` failed${error ? `: ${error.message}` : ""}`,
  );
  process.exit(2);
}

/**
 * For `npm install -g` of a git URL, npm links the command to a clone that it then deletes.
 * @returns {boolean}
 */
function wouldLeaveBrokenLink() {
  const { _PACOTE_NO_PREPARE_: gitUrls, npm_config_global, npm_config_install_links } = process.env;
  return Boolean(gitUrls) && npm_config_global === "true" && npm_config_install_links !== "true";
}

if (wouldLeaveBrokenLink()) {
  console.error("rizzo: error: a global install from a git URL needs `--install-links`");
  process.exit(2);
}
if (!isInstalled()) {
  const quietly = ["--no-audit", "--no-fund", "--loglevel=error"];
  // `npm install -g` of a git URL passes its own flag down to this script.
  const here = ["--global=false", "--location=project"];
  runNpm("installing packages", ["ci", "--include=dev", "--ignore-scripts", ...here, ...quietly]);
}
if (!isBuildFresh()) runNpm("building", ["run", "--silent", "build"]);
