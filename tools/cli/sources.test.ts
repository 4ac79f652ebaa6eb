import { describe, expect, test } from "vitest";
import { HELLO, scratchFolder } from "../../verify/testing/scratch-folder.js";

describe("check", () => {
  test("needs no entry, and lists types in source order", async () => {
    const { rizzo } = scratchFolder({ "a.rizz": "let four = same 4\nfun same x = x\n" });
    expect(await rizzo("check a.rizz")).toMatchObject({ exitCode: 0, stdout: "", stderr: "" });
    expect((await rizzo("check --types a.rizz")).stdout).toBe("four : Int\nsame : 'a -> 'a\n");
    const run = await rizzo("sim a.rizz");
    expect(run).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("entry") });
  });

  test("gives errors to people on stderr, and to tools as JSON", async () => {
    const { rizzo } = scratchFolder({ "a.rizz": "let x = 1\nlet y = nowhere\n" });
    const plain = await rizzo("check a.rizz");
    expect(plain).toMatchObject({ exitCode: 1, stdout: "" });
    expect(plain.stderr).toMatch(/^a\.rizz:2:9: error: .*nowhere[^]*\^/);
    const json = await rizzo("check a.rizz --json");
    expect(json).toMatchObject({ exitCode: 1, stderr: "" });
    expect(JSON.parse(json.stdout).diagnostics).toMatchObject([
      { severity: "error", file: "a.rizz", line: 2, column: 9, endLine: 2, endColumn: 16 },
    ]);
  });
});

test("a warning is printed, and the program still runs", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": "fun entry _ = match Some(7) with | Some(n) -> n" });
  const { exitCode, stderr } = await rizzo("sim a.rizz");
  expect(stderr).toMatch(/^a\.rizz:1:\d+: warning: /);
  expect(exitCode).toBe(7);
});

test("several files and -I folders form one program, each file once", async () => {
  const { rizzo } = scratchFolder({
    "lib/one.rizz": "let one = 1",
    "lib/notes.txt": "not source",
    "two.rizz": "let two = 2",
    "main.rizz": "fun entry _ = one + two",
  });
  expect((await rizzo("sim -Ilib two.rizz main.rizz")).exitCode).toBe(3);
  expect((await rizzo("sim -I lib -I . main.rizz")).exitCode).toBe(3);
});

test("--overwrite-stdpath replaces the library and keeps the built-ins", async () => {
  const { rizzo } = scratchFolder({
    "std/mine.rizz": "let answer = max 41 42",
    "uses-mine.rizz": "fun entry _ = answer",
    "uses-standard.rizz": "fun entry _ = list_reverse [1]",
  });
  expect((await rizzo("sim uses-mine.rizz --overwrite-stdpath std")).exitCode).toBe(42);
  const missing = await rizzo("sim uses-standard.rizz --overwrite-stdpath std");
  expect(missing.stderr).toMatch(/error: .*list_reverse/);
});

test("a file in UTF-16 with CRLF, at a path with a space and an accent", async () => {
  const bytes = Buffer.from(`\ufeff${HELLO.replace("\n", "\r\n")}`, "utf16le");
  const { rizzo } = scratchFolder({ "mon café/a.rizz": bytes });
  expect((await rizzo(["sim", "mon café/a.rizz"])).stdout).toBe("hello\n");
});

test("ir prints the user's functions, and the library's with --all", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": HELLO });
  const [user, all] = [await rizzo("ir a.rizz -O0"), await rizzo("ir a.rizz -O0 --all")];
  expect(user.stdout).toMatch(/^fun entry/m);
  expect(user.stdout).not.toMatch(/fun const/);
  expect(all.stdout).toMatch(/^library fun const/m);
});
