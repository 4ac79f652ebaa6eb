/** Builds a program, holds it to the simulator, and throws the build away. */
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildExecutableIn, type Compiler } from "../../cbackend/index.js";
import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { compareBackEnds, describeComparison } from "../compare/index.js";
import { Caught, caughtBy, kindOf } from "./finding.js";
import { NATIVE_LIMITS } from "./limits.js";

export interface NativeSetup {
  readonly compiler: Compiler;
  readonly sanitize?: boolean;
  /** Has the C compiler optimise the program as it does for users, at several times the cost. */
  readonly optimiseC?: boolean;
}

async function build(folder: string, program: Program, setup: NativeSetup): Promise<string> {
  const { compiler, sanitize, optimiseC } = setup;
  const options = { counters: true, trace: true, sanitize, quick: !optimiseC };
  try {
    return await buildExecutableIn(folder, program, options, compiler);
  } catch (thrown) {
    throw caughtBy("C compiler", thrown);
  }
}

/** Throws `Caught` at a difference. */
export async function compareNative(
  program: Program,
  script: EventScript,
  setup: NativeSetup,
): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "rizzo-fuzz-"));
  try {
    const executable = await build(folder, program, setup);
    const comparison = await compareBackEnds({
      program,
      executable,
      script,
      limits: NATIVE_LIMITS,
    });
    if (comparison.kind === "agreement") return;
    throw new Caught("heap comparison", kindOf(comparison.subject), describeComparison(comparison));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
