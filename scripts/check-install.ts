/**
 * `npm run test:install`: installs the package outside the checkout, from `npm pack`'s tarball and
 * from a git URL, and uses each as a newcomer would. The tarball, built by this Node, is then used
 * on other versions of Node. It needs the npm registry, gcc and clang.
 */
import { execa } from "execa";
import assert from "node:assert/strict";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { createProtocolConnection, type Location } from "vscode-languageserver/node";
import manifest from "../package.json" with { type: "json" };
import { OpenDocument } from "../tools/lsp/testing.js";
import { codeBlocksOf, readPage } from "./pages.js";
import { ROOT } from "./stamp.js";

const COUNTER = ["counter.rizz", "--events", "counter.events"];
const STRICT_C = ["-std=c11", "-O2", "-Wall", "-Wextra", "-Werror"];
const QUICK_FUZZ = ["--seed", "1", "--count", "2", "--rotate", "--simulator-only"];
const HANG_MS = 120_000;
const LATER_NODES = ["22", "24"];

const scratch = mkdtempSync(join(tmpdir(), "rizzo install "));

/** Gives standard output, and throws if the command fails. Each folder has its own build cache. */
async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const env = { RIZZO_CACHE_DIR: join(cwd, "cache") };
  const options = { cwd, env, stdin: "ignore", stripFinalNewline: false } as const;
  return (await execa(command, args, options)).stdout;
}

async function packTarball(): Promise<string> {
  const name = await run(ROOT, "npm", "pack", "--silent", "--pack-destination", scratch);
  return join(scratch, name.trim());
}

/** A repository of its own, so that the tree is installed as it is now, committed or not. */
async function commitTree(): Promise<string> {
  const repository = join(scratch, "rizzo.git");
  await run(scratch, "git", "init", "--quiet", "--bare", repository);
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  const git = (...args: string[]): Promise<string> =>
    run(ROOT, "git", `--git-dir=${repository}`, `--work-tree=${ROOT}`, ...author, ...args);
  await git("add", ".");
  await git("commit", "--quiet", "--no-gpg-sign", "--message", "The tree under test");
  return `git+${pathToFileURL(repository).href}`;
}

function commandIn(folder: string): string {
  return join(folder, "node_modules", ".bin", "rizzo");
}

async function checkCommands(folder: string): Promise<void> {
  const rizzo = (...args: string[]): Promise<string> => run(folder, commandIn(folder), ...args);
  const read = (path: string): string => readFileSync(join(folder, path), "utf8");
  const expected = read("counter.out");

  assert.match(read("node_modules/rizzo/LICENSE"), /MIT/);
  assert.equal(await rizzo("--version"), `${manifest.version}\n`);
  assert.match(await rizzo("--help"), /Examples:\n {2}rizzo run/);
  // With --cc, a failure to build cannot hide behind the simulator.
  assert.equal(await rizzo("run", ...COUNTER, "--cc", "gcc"), expected);
  assert.equal(await rizzo("sim", ...COUNTER), expected);
  assert.match(await rizzo("diff", ...COUNTER), /^The runs agree/);
  assert.match(await rizzo("fuzz", ...QUICK_FUZZ), /\b2 programs/);
  writeFileSync(join(folder, "untidy.rizz"), "let  a=1");
  await rizzo("fmt", "untidy.rizz");
  assert.equal(read("untidy.rizz"), "let a = 1\n");
  await rizzo("view", ...COUNTER);
  assert.match(read("counter.html"), /^<!doctype html>.*<script.*<\/html>/s);
}

async function checkEmittedC(folder: string): Promise<void> {
  const expected = readFileSync(join(folder, "counter.out"), "utf8");
  await run(folder, commandIn(folder), "build", "counter.rizz", "--emit-c", "-o", "counter.c");
  for (const compiler of ["gcc", "clang"]) {
    await run(folder, compiler, ...STRICT_C, "counter.c", "-o", "alone", "-lm", "-pthread");
    assert.equal(await run(folder, "./alone", "--events", "counter.events"), expected);
  }
}

async function checkLanguageServer(folder: string): Promise<void> {
  const server = execa(commandIn(folder), ["lsp"], { buffer: false, timeout: HANG_MS });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  connection.listen();
  const converse = async (): Promise<void> => {
    await connection.sendRequest("initialize", { processId: null, capabilities: {} });
    const document = new OpenDocument(connection, "untitled:a", "let n = list_‸length []");
    const { uri } = [await document.ask<Location | Location[]>("definition")].flat()[0];
    assert.match(readFileSync(new URL(uri), "utf8"), /^fun list_length/m);
    await connection.sendRequest("shutdown");
    await connection.sendNotification("exit");
  };
  await Promise.all([server, converse()]);
}

/** The page's first `ts` block must type-check, and print its first `text` block. */
async function checkApiExample(folder: string): Promise<void> {
  const blocks = codeBlocksOf(readPage("docs/api.md"));
  const [example, printed] = ["ts", "text"].map(
    (wanted) => blocks.find(({ language }) => language === wanted)?.text,
  );
  assert.ok(example && printed, "docs/api.md has an example and its output");
  writeFileSync(join(folder, "example.ts"), example);
  const tsc = join(ROOT, "node_modules", ".bin", "tsc");
  await run(folder, tsc, "--strict", "--module", "nodenext", "--target", "es2022", "example.ts");
  assert.equal(await run(folder, "node", "example.js"), printed);
}

async function installInNewFolder(name: string, specifier: string): Promise<string> {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", specifier);
  return folder;
}

/** Uses the Node that `PATH` gives, as the installed command does. */
async function checkUse(folder: string): Promise<void> {
  cpSync(join(folder, "node_modules", "rizzo", "examples"), folder, { recursive: true });
  await checkCommands(folder);
  await checkLanguageServer(folder);
  await checkApiExample(folder);
  const version = (await run(folder, "node", "--version")).trim();
  console.log(`From a ${basename(folder)}, on Node ${version}: the commands and the API work.`);
}

function oldestNode(): string {
  const match = /^>=(\d+)(?:\.(\d+))?(?:\.(\d+))?$/.exec(manifest.engines.node);
  assert.ok(match, "`engines` in package.json gives a least version of Node");
  const [, major, minor = "0", patch = "0"] = match;
  return `${major}.${minor}.${patch}`;
}

/** Gives the folder of that Node: conda-forge's build if it is to be had, or else npm's copy. */
async function installNode(version: string): Promise<string> {
  const prefix = join(scratch, `conda-node-${version}`);
  const create = ["create", "--yes", "--prefix", prefix, "--override-channels"];
  const wanted = ["--channel", "conda-forge", `nodejs=${version}`];
  const conda = await execa("micromamba", [...create, ...wanted], { reject: false });
  if (!conda.failed) return join(prefix, "bin");
  console.log(`micromamba gives no Node ${version}, so npm's package \`node\` is used.`);
  const folder = await installInNewFolder(`node ${version}`, `node@${version}`);
  return join(folder, "node_modules", ".bin");
}

async function checkUseOnNode(folder: string, version: string): Promise<void> {
  const nodeFolder = await installNode(version);
  const usualPath = process.env.PATH;
  process.env.PATH = nodeFolder + delimiter + usualPath;
  try {
    const found = (await run(folder, "node", "--version")).trim();
    assert.ok(`${found}.`.startsWith(`v${version}.`), `Node ${version} is wanted, not ${found}`);
    await checkUse(folder);
  } finally {
    process.env.PATH = usualPath;
  }
}

try {
  const fromTarball = await installInNewFolder("tarball", await packTarball());
  await checkUse(fromTarball);
  await checkEmittedC(fromTarball);
  for (const version of [oldestNode(), ...LATER_NODES]) await checkUseOnNode(fromTarball, version);
  await checkUse(await installInNewFolder("git URL", await commitTree()));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
