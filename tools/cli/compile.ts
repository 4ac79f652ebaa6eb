/** From the command's arguments to IR. */
import { OPTIMISATION_NAMES, type CompileOptions } from "../../src/pipeline.js";
import type { SourceFile } from "../../src/support/source.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { CommandFailure, EXIT_STATUS, usageFailure } from "../host/failure.js";
import { checkSources, type FileArguments } from "./inputs.js";
import type { ProgramArguments } from "./options.js";
import { printDiagnostics, renderDiagnostics, reportingErrors } from "../host/report.js";

export function requireKnownName(kind: string, name: string, known: readonly string[]): void {
  if (known.includes(name)) return;
  throw usageFailure(`there is no ${kind} named \`${name}\``, `choose from ${known.join(", ")}`);
}

export function compileOptionsOf(args: ProgramArguments): CompileOptions {
  const disabled = args.disable ?? [];
  for (const name of disabled) requireKnownName("optimisation", name, OPTIMISATION_NAMES);
  const { memory, "heap-limit": heapLimit } = args;
  if (heapLimit !== undefined && memory !== "constant-time") throw heapLimitWithoutPool();
  return { level: args.O ?? 2, disabled, memory, heapLimit };
}

export function heapLimitWithoutPool(): CommandFailure {
  const hint = "add --memory constant-time; the eager mode has no single pool to reserve";
  return usageFailure("--heap-limit is for constant-time memory management", hint);
}

/** Checks the sources and gives them to a part of the pipeline, reporting what either finds. */
export function throughPipeline<T>(
  args: FileArguments,
  pipeline: (typed: TypedProgram, options: CompileOptions, sources: readonly SourceFile[]) => T,
): T {
  const options = compileOptionsOf(args);
  const { sources, diagnostics, program } = checkSources(args, { needsEntry: true });
  if (!program) {
    throw new CommandFailure(EXIT_STATUS.error, renderDiagnostics(diagnostics, sources));
  }
  const result = reportingErrors(sources, () => pipeline(program, options, sources));
  // Warnings come last, so that a restart with a larger stack does not repeat them.
  printDiagnostics(diagnostics, sources);
  return result;
}
