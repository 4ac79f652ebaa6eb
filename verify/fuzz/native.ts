/** Builds a program traced and as users get it, holds both to the simulator, and keeps neither. */
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  buildExecutableIn,
  type Compiler,
  type Launcher,
  type NativeOptions,
  type TargetName,
} from "../../cbackend/index.js";
import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { buildShipped, compareBackEnds, describeComparison } from "../compare/index.js";
import { Caught, caughtBy, kindOf } from "./finding.js";
import { NATIVE_LIMITS } from "./limits.js";

export interface NativeSetup {
  readonly compiler: Compiler;
  readonly target?: TargetName;
  readonly launcher?: Launcher;
  readonly sanitize?: boolean;
  /** Has the C compiler optimise the traced build too, at several times its cost. */
  readonly optimiseC?: boolean;
  /** Leaves out the build that users get, which is most of the C compiler's work. */
  readonly tracedOnly?: boolean;
}

/** Each build has a folder of its own inside this one. */
async function build(
  folder: string,
  program: Program,
  options: NativeOptions,
  { compiler, target }: NativeSetup,
): Promise<string> {
  try {
    const own = await mkdtemp(join(folder, "build-"));
    return await buildExecutableIn(own, program, { ...options, target }, compiler);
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
    const { launcher, sanitize, optimiseC } = setup;
    const traced = { counters: true, trace: true, sanitize, quick: !optimiseC };
    const executable = await build(folder, program, traced, setup);
    const shipped = setup.tracedOnly
      ? []
      : await buildShipped(program, (plain) => build(folder, program, plain, setup));
    const inputs = { program, executable, launcher, shipped, script, limits: NATIVE_LIMITS };
    const comparison = await compareBackEnds(inputs);
    if (comparison.kind === "agreement") return;
    const net = comparison.shippedBy ? "shipped build" : "heap comparison";
    throw new Caught(net, kindOf(comparison.subject), describeComparison(comparison));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
