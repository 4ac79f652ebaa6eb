/** Builds a program, holds it to the simulator, and throws the build away. */
import { rm } from "node:fs/promises";
import { dirname } from "node:path";
import { buildExecutable, type Compiler } from "../../cbackend/index.js";
import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { compareBackEnds, describeComparison } from "../compare/index.js";
import { Caught, caughtBy, kindOf } from "./finding.js";

export interface NativeSetup {
  readonly compiler: Compiler;
  readonly sanitize: boolean;
}

/** Throws `Caught` at a difference. */
export async function compareNative(
  program: Program,
  script: EventScript,
  { compiler, sanitize }: NativeSetup,
): Promise<void> {
  const options = { counters: true, trace: true, sanitize, quick: true };
  const executable = await buildExecutable(program, options, compiler).catch((thrown: unknown) => {
    throw caughtBy("C compiler", thrown);
  });
  try {
    const comparison = await compareBackEnds({ program, executable, script });
    if (comparison.kind === "agreement") return;
    throw new Caught("heap comparison", kindOf(comparison.subject), describeComparison(comparison));
  } finally {
    await rm(dirname(executable), { recursive: true, force: true });
  }
}
