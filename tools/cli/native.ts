/** The C back end, with its failures in the command's words. */
import {
  buildExecutable,
  emitStandaloneC,
  findCompilerFor,
  refuseLacks,
  targetOf,
  startBuild,
  type Compiler,
  type FinishBuild,
  type NativeOptions,
} from "../../cbackend/index.js";
import type { Program } from "../../src/ir/ir.js";
import { describeMissingCompiler } from "../host/compiler.js";
import { usageFailure, type CommandFailure } from "../host/failure.js";
import {
  reportsOf,
  type CompilerArguments,
  type MeasureArguments,
  type NativeArguments,
  type ProgramArguments,
  type ReportArguments,
} from "./options.js";
import { buildFailure } from "../host/build-failure.js";

export function nativeOptionsOf(
  args: NativeArguments & MeasureArguments & ReportArguments,
): NativeOptions {
  return {
    ...reportsOf(args),
    target: args.target,
    counters: args.stats !== undefined,
    trace: args.trace !== undefined,
    sanitize: args.sanitize ?? false,
    fullEffort: args["full-effort"],
  };
}

export function missingCompiler(args: CompilerArguments): CommandFailure {
  const hint = "install gcc or clang, or name one with --cc; `rizzo sim` needs none";
  return usageFailure(describeMissingCompiler(args.cc), hint);
}

/** Gives nothing if `missingCompiler` applies. A target's own compiler must be there. */
export function compilerOf(args: CompilerArguments): Promise<Compiler | undefined> {
  if (args.sanitize && !targetOf(args).hasSanitizers) {
    throw usageFailure(`--target ${args.target} has no sanitizers`, "leave out --sanitize");
  }
  return findCompilerFor(args.target, args.cc);
}

function refuseWhatTargetLacks(program: Program, options: NativeOptions): void {
  try {
    refuseLacks(program, `the target ${options.target}`, targetOf(options).lacks);
  } catch (error) {
    throw buildFailure(error);
  }
}

function asFailure(error: unknown, { outside }: Program): unknown {
  const hasC = outside.linkage !== undefined;
  return buildFailure(error, hasC ? undefined : "`rizzo sim` runs a program without building it");
}

/**
 * Called before the program is compiled, so that a first build has a use for a second processor.
 * Gives nothing without a C compiler. A pool's runtime must wait for the program's cell size.
 */
export async function startNative(
  args: ProgramArguments & CompilerArguments,
  options: NativeOptions,
): Promise<FinishBuild | undefined> {
  const compiler = await compilerOf(args);
  if (!compiler) return undefined;
  const finish: FinishBuild =
    args.memory === "constant-time"
      ? (program) => buildExecutable(program, options, compiler)
      : await startBuild(options, compiler);
  return async (program) => {
    refuseWhatTargetLacks(program, options);
    return finish(program).catch((error: unknown) => {
      throw asFailure(error, program);
    });
  };
}

export function emitC(program: Program, options: NativeOptions): string {
  refuseWhatTargetLacks(program, options);
  try {
    return emitStandaloneC(program, options);
  } catch (error) {
    throw asFailure(error, program);
  }
}
