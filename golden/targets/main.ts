/**
 * `npm run test:targets -- [--target NAME]… [--slice] [NAME…]`: builds the goldens, or those whose
 * names contain one of these, for other targets, and compares their heaps with the simulator's after
 * every step. It lists those that a target cannot hold, with the reason.
 */
import { parseArgs } from "node:util";
import { BuildError } from "../../cbackend/driver/build-error.js";
import { buildExecutable, findCompilerFor, findLauncher } from "../../cbackend/index.js";
import type { Compiler, Launcher, NativeOptions } from "../../cbackend/index.js";
import { lacksOf } from "../../cbackend/targets/lacks.js";
import { TARGET_NAMES, type TargetName, targetOf } from "../../cbackend/targets/table.js";
import { assertPasses } from "../verdict.js";
import { compileProgram, type CompileOptions } from "../../src/pipeline.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { typedProgram } from "../../src/types/testing.js";
import { failureOf } from "../../tools/host/failure.js";
import { canEnlargeStack, restartWithLargeStack } from "../../tools/host/stack.js";
import { buildShipped, compareBackEnds, describeComparison } from "../../verify/compare/index.js";
import { findCases, type GoldenCase } from "../../verify/testing/cases.js";

const OTHER_TARGETS = TARGET_NAMES.filter((name) => name !== "native");

/** What CI runs: a case for each thing that tends to differ between systems. */
const SLICE = /core\/(wraparound|divide-by-zero)|library\/floats|arrays\/any-rank|signals\/clocks/;
const ALSO_CONSTANT_TIME = /wide-cells|found\/shape-|signals\/(sync|switch)$/;
const ALSO_PLAIN = /heaps\/|signals\/(sync|switch)$/;

/** What the compiler cannot tell. */
const TOO_LARGE: Partial<Record<TargetName, Readonly<Record<string, string>>>> = {
  "cortex-m3": {
    "golden/core/deep": "needs more than the board's 16 MiB of heap and 4 MiB of stack",
    "golden/signals/long-chain": "needs more than the board's 16 MiB of heap",
  },
};

interface Toolchain {
  readonly target: TargetName;
  readonly compiler: Compiler;
  readonly launcher: Launcher;
}

interface Variant {
  readonly flags: string;
  readonly options: CompileOptions;
}

function variantsOf({ name }: GoldenCase): Variant[] {
  const variants: Variant[] = [{ flags: "", options: { level: 2 } }];
  if (ALSO_PLAIN.test(name)) variants.push({ flags: " -O0", options: { level: 0 } });
  if (ALSO_CONSTANT_TIME.test(name)) {
    const options = { level: 2, memory: "constant-time" } as const;
    variants.push({ flags: " --memory constant-time", options });
  }
  return variants;
}

/** Throws at a difference. Gives the reason if the target cannot hold the case. */
async function tryCase(
  golden: GoldenCase,
  options: CompileOptions,
  { target, compiler, launcher }: Toolchain,
): Promise<string | undefined> {
  const tooLarge = TOO_LARGE[target]?.[golden.name];
  if (tooLarge !== undefined) return tooLarge;
  const typed = typedProgram(golden.source.text, golden.source.path);
  const program = compileProgram(typed, { ...options, disabled: golden.disabled });
  const lacks = lacksOf(program, targetOf({ target }).lacks).map(({ lack }) => lack.name);
  if (lacks.length > 0) return `needs ${[...new Set(lacks)].join("; ")}`;

  const build = (native: NativeOptions): Promise<string> =>
    buildExecutable(program, { ...native, target }, compiler);
  const comparison = await compareBackEnds({
    program,
    launcher,
    script: golden.script(program),
    executable: await build({ counters: true, trace: true, quick: true }),
    shipped: await buildShipped(program, build),
  });
  if (comparison.kind === "difference") throw new Error(describeComparison(comparison));
  assertPasses(golden, { ...comparison.run, output: bytesToText(comparison.run.output) });
  return undefined;
}

/** Says whether all that ran agreed. */
async function runOn(toolchain: Toolchain, cases: readonly GoldenCase[]): Promise<boolean> {
  const { target } = toolchain;
  const leftOut = new Map<string, string>();
  let [agreed, failed] = [0, 0];
  for (const golden of cases) {
    for (const { flags, options } of variantsOf(golden)) {
      const title = `${target} ${golden.name}${flags}`;
      try {
        const reason = await tryCase(golden, options, toolchain);
        if (reason !== undefined) {
          leftOut.set(golden.name, reason);
          continue;
        }
        agreed++;
        console.log(`ok      ${title}`);
      } catch (error) {
        failed++;
        console.log(`FAILED  ${title}\n${String(error)}`);
      }
    }
  }
  console.log(
    `\n${target}: ${cases.length - leftOut.size} of ${cases.length} goldens, in ${agreed + failed} runs; ${failed} failed.`,
  );
  for (const [name, reason] of leftOut) console.log(`  left out: ${name}, which ${reason}`);
  console.log();
  return agreed > 0 && failed === 0;
}

async function toolchainOf(name: string): Promise<Toolchain> {
  const target = OTHER_TARGETS.find((each) => each === name);
  if (target === undefined) throw new BuildError(`--target takes ${OTHER_TARGETS.join(", ")}`);
  const compiler = (await findCompilerFor(target))!;
  return { target, compiler, launcher: await findLauncher(target) };
}

async function main(): Promise<number> {
  const { values, positionals: parts } = parseArgs({
    options: { target: { type: "string", multiple: true }, slice: { type: "boolean" } },
    allowPositionals: true,
  });
  const cases = findCases()
    .filter(({ rejectedAtLine }) => rejectedAtLine === undefined)
    .filter(({ name }) => !values.slice || SLICE.test(name))
    .filter(({ name }) => parts.length === 0 || parts.some((part) => name.includes(part)));
  let toolchains: Toolchain[];
  try {
    toolchains = await Promise.all((values.target ?? OTHER_TARGETS).map(toolchainOf));
  } catch (error) {
    console.error(failureOf(error)?.message ?? String(error));
    return 2;
  }
  let hasPassed = true;
  for (const toolchain of toolchains) hasPassed = (await runOn(toolchain, cases)) && hasPassed;
  return hasPassed ? 0 : 1;
}

process.exitCode = await (canEnlargeStack() ? restartWithLargeStack() : main());
