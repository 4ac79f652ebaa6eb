import { linkSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { HELLO, scratchFolder } from "../../verify/testing/scratch-folder.js";

const SCRIPT = "console hi\n";

test("--version and --help", async () => {
  const { rizzo } = scratchFolder();
  expect(await rizzo("--version")).toMatchObject({ exitCode: 0, stdout: `${manifest.version}\n` });
  expect((await rizzo("--help")).stdout).toMatch(/run[^]*build[^]*sim[^]*check[^]*ir[^]*diff/);
  const help = await rizzo("build --help");
  expect(help.exitCode).toBe(0);
  expect(help.stdout).toMatch(/--emit-c[^]*Examples/);
});

describe("status 2 and a message that names the cause", () => {
  test.each([
    ["", "name a command"],
    ["rnu a.rizz", "run"],
    ["sim", "name a source file"],
    ["sim a.rizz --fast", "fast"],
    ["sim a.rizz -O7", "-O7"],
    ["sim a.rizz --seed 1.5", "--seed"],
    ["sim a.rizz --events", "events"],
    ["sim a.rizz --disable magic", "no optimisation named `magic`"],
    ["ir a.rizz --stage magic", "no stage named `magic`"],
    ["sim gone.rizz", "cannot read gone.rizz: no such file"],
    ["check a.rizz -- gone.rizz", "cannot read gone.rizz"],
    ["sim -- a.rizz -O0", "cannot read -O0"],
    ["check a.rizz -", "cannot read -:"],
    ["sim a.rizz --stats -- out", "following: stats"],
    ["sim lib", "cannot read lib: it is a folder"],
    ["sim a.rizz -I gone", "cannot read gone"],
    ["run a.rizz --events gone", "cannot read gone"],
    ["sim a.rizz --events bad.events", "bad.events:2:1: error"],
    ["build a.rizz -o gone/app", "cannot write gone/app"],
    ["build a.rizz -o lib", "cannot write lib: it is a folder"],
    ["build a.rizz --cc ./gone", "./gone"],
    ["sim a.rizz --stats out --trace ./out", "--stats and --trace both name"],
  ])("rizzo %s", async (line, message) => {
    const files = { "a.rizz": HELLO, "lib/b.rizz": "", "bad.events": `${SCRIPT}jump\n` };
    const { exitCode, stdout, stderr } = await scratchFolder(files).rizzo(line);
    expect(stderr).toContain(message);
    expect({ exitCode, stdout }).toEqual({ exitCode: 2, stdout: "" });
  });
});

describe("no output overwrites an input", () => {
  test.each([
    "build a.rizz -o a.rizz",
    "build a.rizz --emit-c -o sub/../a.rizz",
    "build a.rizz -o soft",
    "build bare",
    "sim a.rizz --stats hard",
    "run a.rizz --trace soft",
    "diff a.rizz --record hard",
    "sim a.rizz --stats other.rizz",
    "run a.rizz --events in.events --record ./in.events",
  ])("rizzo %s", async (line) => {
    const files = { "a.rizz": HELLO, "other.rizz": HELLO, bare: HELLO, "in.events": SCRIPT };
    const { path, read, rizzo } = scratchFolder(files);
    mkdirSync(join(path, "sub"));
    symlinkSync("a.rizz", join(path, "soft"));
    linkSync(join(path, "a.rizz"), join(path, "hard"));
    const { exitCode, stderr } = await rizzo(line);
    expect(stderr).toContain("would overwrite");
    expect(exitCode).toBe(2);
    for (const [name, contents] of Object.entries(files)) expect(read(name)).toBe(contents);
  });
});
