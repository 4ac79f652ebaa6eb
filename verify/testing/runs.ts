/** What the golden tests share. `CC` names the C compiler, and `RIZZO_SANITIZE=1` adds checks. */
import { buildExecutable, findCompiler, type NativeOptions } from "../../cbackend/index.js";
import { runMachine, type MachineOptions, type Outcome } from "../../interp/run.js";
import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { compileProgram } from "../../src/pipeline.js";
import type { TraceRecord } from "../../src/trace/trace.js";
import { typedProgram } from "../../src/types/testing.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import type { GoldenCase } from "./cases.js";
import type { BackEndInputs } from "../compare/back-ends.js";
import { observeWorld } from "../compare/observed-world.js";
import { buildShipped } from "../compare/shipped.js";

export const LEVELS = [0, 2] as const;
export type Level = (typeof LEVELS)[number];

export type CaseRun = Pick<Outcome, "status" | "error" | "counters"> & { output: string };

const compiler = await findCompiler();
export const hasCompiler = compiler !== undefined;

export function compileText(text: string, level: Level, path = "test.rizz"): Program {
  return compileCase({ source: { path, text }, disabled: [] }, level);
}

export function compileCase(
  { source, disabled }: Pick<GoldenCase, "source" | "disabled">,
  level: Level,
): Program {
  return compileProgram(typedProgram(source.text, source.path), { level, disabled, check: true });
}

export function build(program: Program, options: NativeOptions): Promise<string> {
  if (!compiler) throw new Error("this test needs a C compiler");
  return buildExecutable(program, options, compiler);
}

export function buildTraced(program: Program): Promise<string> {
  const sanitize = process.env.RIZZO_SANITIZE === "1";
  // The shipped build is the optimised one. Optimising this too would take three times as long.
  return build(program, { counters: true, trace: true, sanitize, quick: true });
}

/** The executables that a comparison takes. */
export async function buildAll(
  program: Program,
): Promise<Pick<BackEndInputs, "executable" | "shipped">> {
  const [executable, shipped] = await Promise.all([
    buildTraced(program),
    buildShipped(program, (options) => build(program, options)),
  ]);
  return { executable, shipped };
}

export async function simulate(
  program: Program,
  script: EventScript,
  options: MachineOptions = {},
): Promise<Outcome & { output: string }> {
  const { world, written } = observeWorld(script, program);
  const outcome = await runMachine(program, world, options);
  return { ...outcome, output: bytesToText(written().output) };
}

export async function traceOf(program: Program, script: EventScript): Promise<TraceRecord[]> {
  const records: TraceRecord[] = [];
  await simulate(program, script, { onRecord: (record) => records.push(record) });
  return records;
}
