import { execa } from "execa";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hasCompiler, scratchPath } from "./back-ends.js";

const CASES = join(import.meta.dirname, "c");
const ROOT = join(import.meta.dirname, "../..");

function copyOfCases() {
  const cwd = scratchPath();
  cpSync(CASES, cwd, { recursive: true });
  const rizzo = (line: string, input = "") =>
    execa("node", [join(ROOT, "bin/rizzo.js"), ...line.split(" ")], { cwd, input, reject: false });
  const read = (name: string) => readFileSync(join(cwd, name), "utf8");
  const write = (name: string, text: string) => writeFileSync(join(cwd, name), text);
  return { cwd, rizzo, read, write };
}

test("the strings and types of a declaration are checked", async () => {
  const { rizzo, write } = copyOfCases();
  const refusals = {
    '@extern("a.h>\\n#include <b.h", "f") let a : Int -> Int': "not the name of a header",
    '@extern("a.h", "f(); g") let b : Int -> Int': "not a name in C",
    '@extern("a.h", "int *x; int *", "free") type C': "not a pointer type",
    '@extern("a.h", "f") let d : Int -> List Int -> Int': "cannot take parameter 2",
    '@extern("a.h", "f") let e : Int -> Option Int': "cannot give a result",
    '@extern("timer") let f : Chan Int': "the library has a channel",
    '@extern("text") let g : Chan String': "C can send only",
  };
  write("bad.rizz", Object.keys(refusals).join("\n"));
  const { stderr } = await rizzo("check bad.rizz");
  Object.values(refusals).forEach((message, index) => {
    expect(stderr).toMatch(new RegExp(`bad.rizz:${index + 1}:\\d+: error: .*${message}`));
  });
});

describe.skipIf(!hasCompiler)("with a C compiler", () => {
  test.each([
    ["sim", "c-library", "-l m"],
    ["sim", "c-channel", "--events c-channel.events"],
    ["run", "c-handle", "tally.c --memory constant-time"],
  ])("%s %s", async (command, name, options) => {
    const { rizzo, read } = copyOfCases();
    const { stdout } = await rizzo(`${command} ${name}.rizz ${options}`, read("c-handle.in"));
    expect(stdout).toBe(read(`${name}.out`).trimEnd());
  });

  test.each([
    ["sim", "run"],
    ["run", "sim"],
  ])("%s passes each kind of value, and %s replays it without the C", async (live, replay) => {
    const { cwd, rizzo } = copyOfCases();
    const expected = '(42, false, [None, Some(""), Some("é")])\n-2999.5\nSome(3)\n501000';
    const recorded = await rizzo(`${live} kinds.rizz kinds.c tally.c --record run.events`);
    expect(recorded.stdout).toBe(expected);
    for (const name of ["kinds.c", "kinds.h", "tally.c", "tally.h"]) rmSync(join(cwd, name));
    expect((await rizzo(`${replay} kinds.rizz --events run.events`)).stdout).toBe(expected);
  });

  test("a changed header is built again", async () => {
    const { rizzo, write } = copyOfCases();
    write("app.rizz", '@extern("outer.h", "N") let n : Int\nfun entry _ = print n');
    write("outer.h", '#include "inner.h"\n');
    for (const value of ["1", "2"]) {
      write("inner.h", `#define N ${value}\n`);
      expect((await rizzo("sim app.rizz")).stdout).toBe(value);
    }
  });

  test.each([
    ['"string.h", "strlen"', "the C compiler refuses this declaration"],
    ['"absent.h", "f"', "absent.h"],
    ['"kinds.h", "negation"', "no C file or library defines `negation`"],
  ])("a complaint about %s is at the declaration", async (names, message) => {
    const { rizzo, write } = copyOfCases();
    write("app.rizz", `fun entry _ = print (f 1)\n@extern(${names}) let f : Int -> Int`);
    const { stderr, exitCode } = await rizzo("sim app.rizz");
    expect(stderr).toMatch(new RegExp(`^app.rizz:2:\\d+: error: .*${message}`));
    expect(exitCode).toBe(1);
  });

  test("the SQLite example binds its parameters", async () => {
    const args = ["../../bin/rizzo.js", "sim", "main.rizz", "glue.c", "-l", "sqlite3"];
    const input = "');-- 1\n');-- 2\n";
    const { stdout } = await execa("node", args, { cwd: join(ROOT, "examples/sqlite"), input });
    expect(stdout).toBe("');--: count 1, mean 1.0\n');--: count 2, mean 1.5");
  });

  test("the queue is bounded, and has no race under ThreadSanitizer", async ({ skip }) => {
    const program = scratchPath();
    const flags = ["-fsanitize=thread", "-O1", "-pthread", "-o", program];
    const built = await execa("cc", [...flags, join(CASES, "queue-race.c")], { reject: false });
    if (built.failed && built.stderr.includes("tsan")) skip();
    const { stdout, stderr } = await execa(program, { reject: false });
    // Some kernels lay out memory in a way that the sanitizer cannot start in.
    if (stderr.includes("unexpected memory mapping")) skip();
    expect({ stdout, stderr }).toEqual({ stdout: "1024 accepted, 80000 in order", stderr: "" });
  });
});
