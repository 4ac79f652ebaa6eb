import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../verify/testing/scratch-folder.js";

test("without a C compiler it says so, and still reports what it ran", async () => {
  const env = { CC: "no-such-compiler" };
  const run = await scratchFolder().rizzo("fuzz --seed 2 --count 1 -O0 --focus reactive", { env });
  expect(run.stderr).toMatch(/^rizzo: no C compiler was found.*only the simulator.*\n$/);
  expect(run.stdout).toMatch(/^ {2}-O0 construct signal +[1-9]\d* +1$/m);
  expect(run.stdout).toContain("1 program from seed 2: 1 agreed, 0 failed");
  expect(run.exitCode).toBe(0);
});

test("a C compiler that builds nothing is an error, not a finding", async () => {
  const folder = scratchFolder();
  chmodSync(folder.write("cc", "#!/bin/sh\nexit 1\n"), 0o755);
  const run = await folder.rizzo("fuzz --cc ./cc", { env: { RIZZO_CACHE_DIR: folder.path } });
  expect(run.stderr).toContain("--simulator-only");
  expect(run.exitCode).toBe(1);
});

test.each([
  ["--count 0", "--count takes a whole number from 1"],
  ["--seed 1.5", "--seed takes a whole number"],
  ["--focus both", "functional or reactive"],
  ["--disable speed", "no optimisation named `speed`"],
  ["--simulator-only --sanitize", "builds nothing"],
  ["app.rizz", "app.rizz"],
])("fuzz %s is wrong usage", async (line, message) => {
  const run = await scratchFolder().rizzo(`fuzz ${line}`);
  expect(run.stderr).toContain(message);
  expect(run.exitCode).toBe(2);
});
