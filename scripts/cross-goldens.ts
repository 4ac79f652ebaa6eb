/**
 * `npm run test:aarch64 -- [NAME…]`: cross-compiles the goldens, or those whose names contain one
 * of these, and runs them under qemu-user. Debian has the tools in `gcc-aarch64-linux-gnu` and
 * `qemu-user`.
 */
import { execa } from "execa";
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { commandLineOf } from "../cbackend/command-line.js";
import { buildExecutable, findCompiler, type Compiler } from "../cbackend/index.js";
import { findCases, type GoldenCase } from "../verify/testing/cases.js";
import { LEVELS, compileCase, type Level } from "../verify/testing/runs.js";
import { canEnlargeStack, restartWithLargeStack } from "../tools/host/stack.js";
import { formatScript } from "../src/events/script.js";
import type { Counters } from "../src/trace/trace.js";
import { bytesToText } from "../src/support/values/bytes.js";

const CROSS_COMPILER = "aarch64-linux-gnu-gcc";
const EMULATOR = "qemu-aarch64";
const TARGET_LIBRARIES = process.env.QEMU_LD_PREFIX ?? "/usr/aarch64-linux-gnu";
const HANG_MS = 300_000;

async function runCase(golden: GoldenCase, level: Level, compiler: Compiler): Promise<void> {
  const program = compileCase(golden, level);
  const executable = await buildExecutable(program, { counters: true }, compiler);
  const scratch = mkdtempSync(join(tmpdir(), "rizzo-cross-"));
  try {
    const [events, stats] = [join(scratch, "events"), join(scratch, "stats")];
    const script = golden.script(program);
    writeFileSync(events, formatScript(script));
    const options = ["--events", events, "--stats", stats];
    const { args, env } = commandLineOf(program, options, script.arguments);
    const { stdout, stderr, exitCode } = await execa(
      EMULATOR,
      ["-L", TARGET_LIBRARIES, executable, ...args],
      { env, encoding: "latin1", stripFinalNewline: false, reject: false, timeout: HANG_MS },
    );
    const errorText = bytesToText(stderr);
    assert.equal(exitCode, golden.status, `the status is ${exitCode}: ${errorText}`);
    assert.equal(bytesToText(stdout), golden.output);
    assert.ok(errorText.includes(golden.errorText), `the error is ${errorText}`);
    const { liveAtExit } = JSON.parse(readFileSync(stats, "utf8")) as Counters;
    if (errorText === "") assert.equal(liveAtExit, 0, `${liveAtExit} cells are live at exit`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function runAll(names: readonly string[]): Promise<number> {
  const compiler = await findCompiler(CROSS_COMPILER);
  if (!compiler || (await execa(EMULATOR, ["--version"], { reject: false })).failed) {
    console.error(`This needs ${CROSS_COMPILER} and ${EMULATOR}.`);
    return 2;
  }
  const cases = findCases()
    .filter(({ rejectedAtLine }) => rejectedAtLine === undefined)
    .filter(({ name }) => names.length === 0 || names.some((part) => name.includes(part)));
  let failures = 0;
  for (const level of LEVELS) {
    for (const golden of cases) {
      try {
        await runCase(golden, level, compiler);
        console.log(`ok      ${golden.name} -O${level}`);
      } catch (error) {
        failures++;
        console.log(`FAILED  ${golden.name} -O${level}\n${String(error)}`);
      }
    }
  }
  console.log(`${cases.length} cases at ${LEVELS.length} levels on aarch64: ${failures} failed.`);
  return cases.length > 0 && failures === 0 ? 0 : 1;
}

process.exitCode = await (canEnlargeStack()
  ? restartWithLargeStack()
  : runAll(process.argv.slice(2)));
