/**
 * `npm run test:32 -- [NAME…]`: builds the goldens, or those whose names contain one of these, with
 * `gcc -m32`, and compares their heaps with the simulator's after every step. Debian has the
 * libraries in `gcc-multilib`. A kernel that runs no 32-bit program also needs `qemu-user`.
 */
import { execa } from "execa";
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildExecutable, findCompiler, type NativeOptions } from "../cbackend/index.js";
import { compileProgram, type CompileOptions } from "../src/pipeline.js";
import { typedProgram } from "../src/types/testing.js";
import { canEnlargeStack, restartWithLargeStack } from "../tools/host/stack.js";
import { compareAll, describeComparison } from "../verify/compare/index.js";
import { buildShipped } from "../verify/compare/shipped.js";
import { findCases, isDeep, type GoldenCase } from "../verify/testing/cases.js";

const COMPILER = "gcc -m32";
const EMULATOR = "qemu-i386";
const LANES = 2;
const ALSO_CONSTANT_TIME = /wide-cells|found\/shape-|signals\/(sync|switch)$/;

interface Job {
  readonly golden: GoldenCase;
  readonly memory?: CompileOptions["memory"];
}

/** Gives a command that runs a 32-bit executable. */
type Launcher = (executable: string) => string;

async function findLauncher(scratch: string): Promise<Launcher> {
  const probe = join(scratch, "probe");
  await execa("gcc", ["-m32", "-x", "c", "-", "-o", probe], { input: "int main(void) {}" });
  if (!(await execa(probe, { reject: false })).failed) return (executable) => executable;
  await execa(EMULATOR, [probe]);
  return (executable) => {
    const script = join(mkdtempSync(join(scratch, "run-")), "program");
    symlinkSync(executable, `${script}.32`);
    writeFileSync(script, `#!/bin/sh\nexec ${EMULATOR} "$0.32" "$@"\n`, { mode: 0o755 });
    return script;
  };
}

async function compare({ golden, memory }: Job, launcher: Launcher): Promise<void> {
  const typed = typedProgram(golden.source.text, golden.source.path);
  const program = compileProgram(typed, { level: 2, disabled: golden.disabled, memory });
  const build = async (options: NativeOptions): Promise<string> =>
    launcher(await buildExecutable(program, options, (await findCompiler(COMPILER))!));
  const comparison = await compareAll({
    typed,
    program,
    script: golden.script(program),
    executable: await build({ counters: true, trace: true, quick: true }),
    shipped: await buildShipped(program, build),
  });
  if (comparison.kind === "difference") throw new Error(describeComparison(comparison));
}

/** The deep cases take long in the simulator, so they run only when they are named. */
function jobsFor(names: readonly string[]): Job[] {
  const isWanted = (golden: GoldenCase): boolean =>
    names.length === 0 ? !isDeep(golden) : names.some((part) => golden.name.includes(part));
  return findCases()
    .filter((golden) => golden.rejectedAtLine === undefined && isWanted(golden))
    .flatMap((golden): Job[] =>
      ALSO_CONSTANT_TIME.test(golden.name)
        ? [{ golden }, { golden, memory: "constant-time" }]
        : [{ golden }],
    );
}

async function runAll(jobs: readonly Job[]): Promise<number> {
  const scratch = mkdtempSync(join(tmpdir(), "rizzo-32-"));
  const waiting = [...jobs];
  let failures = 0;
  const work = async (launcher: Launcher): Promise<void> => {
    for (let job = waiting.shift(); job !== undefined; job = waiting.shift()) {
      const name = `${job.golden.name} ${job.memory ?? ""}`;
      try {
        await compare(job, launcher);
        console.log(`ok      ${name}`);
      } catch (error) {
        failures++;
        console.log(`FAILED  ${name}\n${String(error)}`);
      }
    }
  };
  try {
    const launcher = await findLauncher(scratch);
    await Promise.all(Array.from({ length: LANES }, () => work(launcher)));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  console.log(`${jobs.length} runs as 32-bit programs: ${failures} failed.`);
  return jobs.length > 0 && failures === 0 ? 0 : 1;
}

process.exitCode = await (canEnlargeStack()
  ? restartWithLargeStack()
  : runAll(jobsFor(process.argv.slice(2))));
