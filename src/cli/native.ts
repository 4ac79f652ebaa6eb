/** The C back end, with its failures in the command's words. */
import {
  BuildError,
  buildExecutable,
  emitStandaloneC,
  findCompiler,
  type Compiler,
  type NativeOptions,
} from "../../cbackend/index.js";
import type { Program } from "../ir/ir.js";
import { EXIT_STATUS, failure, usageFailure } from "./failure.js";
import {
  reportsOf,
  type CompilerArguments,
  type MeasureArguments,
  type NativeArguments,
  type ReportArguments,
} from "./options.js";

export function nativeOptionsOf(
  args: NativeArguments & MeasureArguments & ReportArguments,
): NativeOptions {
  return {
    ...reportsOf(args),
    counters: args.stats !== undefined,
    trace: args.trace !== undefined,
    sanitize: args.sanitize ?? false,
    fullEffort: args["full-effort"],
  };
}

export function describeMissingCompiler(args: CompilerArguments): string {
  const requested = args.cc ?? process.env.CC;
  return requested ? `no C compiler was found at \`${requested}\`` : "no C compiler was found";
}

export async function requireCompiler(args: CompilerArguments): Promise<Compiler> {
  const compiler = await findCompiler(args.cc);
  if (compiler) return compiler;
  const hint = "install gcc or clang, or name one with --cc; `rizzo sim` needs none";
  throw usageFailure(describeMissingCompiler(args), hint);
}

function asFailure(error: unknown): unknown {
  if (!(error instanceof BuildError)) return error;
  return failure(
    EXIT_STATUS.error,
    error.message,
    "`rizzo sim` runs a program without building it",
  );
}

/** Gives the executable's path in the cache. */
export async function buildNative(
  program: Program,
  options: NativeOptions,
  compiler: Compiler,
): Promise<string> {
  try {
    return await buildExecutable(program, options, compiler);
  } catch (error) {
    throw asFailure(error);
  }
}

export function emitC(program: Program, options: NativeOptions): string {
  try {
    return emitStandaloneC(program, options);
  } catch (error) {
    throw asFailure(error);
  }
}
