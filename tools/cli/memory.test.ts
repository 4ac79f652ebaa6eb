import { describe, expect, test } from "vitest";
import { execa } from "execa";
import { join } from "node:path";
import { findCompiler } from "../../cbackend/index.js";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";

const LISTS = `fun upto n acc = if n == 0 then acc else upto (n - 1) (n :: acc)
fun entry _ = list_length (list_reverse (upto (1000 + random_int 1) [])) - 1000
`;

const MIXED = `fun total xs = list_fold add 0 (1 :: xs)
fun greet name = "hello " + name
fun grid n = array_make [n] 0
fun timers n = [clock n]
`;

const EXHAUSTED = "runtime error: out of memory: live cells fill the heap limit of 1024 bytes\n";

test("check lists what is outside the bound, and only in constant-time mode", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": MIXED });
  expect(await rizzo("check a.rizz")).toMatchObject({ exitCode: 0, stderr: "" });
  const { exitCode, stdout } = await rizzo("check a.rizz --memory constant-time --json");
  const { diagnostics } = JSON.parse(stdout) as {
    diagnostics: { line: number; message: string }[];
  };
  expect(exitCode).toBe(0);
  expect(diagnostics.map(({ line, message }) => `${line} ${message}`)).toEqual([
    expect.stringMatching(/^2 outside the constant-time bound: a string/),
    expect.stringMatching(/^3 .*: an array/),
    expect.stringMatching(/^4 .*: data that holds a signal/),
    expect.stringMatching(/^4 .*: a signal, timer or port/),
  ]);
});

test.each([
  ["--memory lazy", "--memory takes eager or constant-time"],
  ["--heap-limit 1M", "add --memory constant-time"],
  ["--memory constant-time --heap-limit 1.5M", "--heap-limit takes a number of bytes"],
])("%s is refused", async (options, advice) => {
  const { exitCode, stderr } = await scratchFolder({ "a.rizz": LISTS }).rizzo(
    `sim a.rizz ${options}`,
  );
  expect(stderr).toContain(advice);
  expect(exitCode).toBe(2);
});

test("printed IR keeps its mode, and takes a limit", async () => {
  const folder = scratchFolder({ "a.rizz": LISTS });
  folder.write("a.rcir", (await folder.rizzo("ir a.rizz --all --memory constant-time")).stdout);
  expect((await folder.rizzo("sim a.rcir --heap-limit 1K")).stderr).toContain(EXHAUSTED);
  expect((await folder.rizzo("sim a.rcir --memory eager")).stderr).toContain("was compiled with");
});

describe.skipIf(!(await findCompiler()))("natively", () => {
  test("an executable keeps the limit it was built with, unless it is given another", async () => {
    const folder = scratchFolder({ "a.rizz": LISTS });
    await folder.rizzo("build a.rizz --memory constant-time --heap-limit 1K");
    const run = (...args: string[]) =>
      execa(join(folder.path, "a"), args, { reject: false, stripFinalNewline: false, input: "" });
    expect(await run()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(EXHAUSTED) });
    expect(await run("--heap-limit", "1m")).toMatchObject({ exitCode: 0, stderr: "" });
    expect(await run("--heap-limit", "1MB")).toMatchObject({ exitCode: 2 });
  });
});
