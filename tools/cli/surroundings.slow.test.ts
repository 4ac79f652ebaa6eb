/** The command in a shell: with pipes for files, under limits, and on unusual mounts. */
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { findCompiler } from "../../cbackend/index.js";
import { COMMAND_PATH, HELLO, scratchFolder } from "../../verify/testing/scratch-folder.js";

const DEPTH = 2400;
const nested = (core: string) => `${"(1 + ".repeat(DEPTH)}${core}${")".repeat(DEPTH)}`;

const FILES = {
  "deep.rizz": `fun entry _ =
  let show = fun line -> line + string_of_int ${nested("random_int 1")} in
  let _ = console_out_signal (map show ("" :: mk_sig (wait console))) in
  start_event_loop ()`,
  "bad.rizz": `let n = ${nested('"a" 1')}\nfun entry _ = n`,
  "hello.rizz": HELLO,
  "endless.rizz": "fun grow n xs = grow (n + 1) (n :: xs)\nfun entry _ = grow (random_int 1) []",
  "a.events": "console a\n",
};
const OUTPUT = `${DEPTH}\na${DEPTH}\n`;
const TYPE_ERROR = /^\S+:1:\d+: error: this has type String/;

/** The mounts that a script makes under this are its own, and end with it. */
const OWN_MOUNTS = ["unshare", "--map-root-user", "--mount"];
const canMount = !(await execa("env", [...OWN_MOUNTS, "true"], { reject: false })).failed;
const hasCompiler = (await findCompiler()) !== undefined;

function shell(script: string, launcher: readonly string[] = []) {
  const withCommand = `rizzo() { "$NODE" "$RIZZO" "$@"; }; ${script}`;
  return execa("env", [...launcher, "bash", "-c", withCommand], {
    cwd: scratchFolder(FILES).path,
    env: { NODE: process.execPath, RIZZO: COMMAND_PATH },
    stdin: "ignore",
    reject: false,
    stripFinalNewline: false,
  });
}

describe("deeply nested source loses no input that can be read only once", () => {
  test.each([
    "cat bad.rizz | rizzo check /dev/stdin",
    "rizzo ir <(cat bad.rizz)",
    "cat bad.rizz | rizzo view /dev/stdin",
    "cat bad.rizz | rizzo check -I/dev/fd/3 /dev/null 3<&0 </dev/null",
    "mkdir lib; mkfifo lib/a.rizz; cat bad.rizz >lib/a.rizz & rizzo check -I lib /dev/null",
  ])("%s", async (script) => {
    const stderr = expect.stringMatching(TYPE_ERROR);
    expect(await shell(script)).toMatchObject({ exitCode: 1, stderr });
  });

  test.each([
    "rizzo sim <(cat deep.rizz) --events <(cat a.events)",
    "echo a | rizzo sim deep.rizz",
    "cat a.events | rizzo run deep.rizz --events /dev/stdin",
  ])("%s", async (script) => {
    expect(await shell(script)).toMatchObject({ exitCode: 0, stdout: OUTPUT });
  });

  test("from a socket, which is what Node gives a child for a pipe", async () => {
    const run = await scratchFolder().rizzo("check /dev/stdin", { input: FILES["bad.rizz"] });
    expect(run.stderr).toMatch(TYPE_ERROR);
  });

  test.skipIf(!canMount)("without /proc", async () => {
    const script = "mount -t tmpfs none /proc && cat bad.rizz | rizzo check /dev/stdin";
    expect((await shell(script, OWN_MOUNTS)).stderr).toMatch(TYPE_ERROR);
  });
});

test("view still takes a trace from a pipe", async () => {
  const script = "rizzo sim hello.rizz --trace t >/dev/null && rizzo view <(cat t) -o -";
  const stdout = expect.stringMatching(/^<!doctype html>/);
  expect(await shell(script)).toMatchObject({ exitCode: 0, stdout });
});

test
  .runIf(process.platform === "linux")
  .each([
    "ulimit -v 2000000; rizzo sim endless.rizz",
    "ulimit -d 1000000; rizzo explain endless.rizz --run",
  ])("endless allocation is a runtime error: %s", async (script) => {
  const stderr = "endless.rizz:2:5: runtime error: out of memory\n";
  expect(await shell(script)).toMatchObject({ exitCode: 1, stderr });
});

test.runIf(canMount && hasCompiler)("run passes over a cache on a noexec mount", async () => {
  const script = `mkdir cache tmp && mount -t tmpfs -o noexec none cache &&
    RIZZO_CACHE_DIR=cache TMPDIR=$PWD/tmp rizzo run hello.rizz`;
  expect(await shell(script, OWN_MOUNTS)).toMatchObject({ exitCode: 0, stdout: "hello\n" });
});
