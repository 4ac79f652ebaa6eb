/** From the command's arguments to IR. */
import { OPTIMISATION_NAMES, type CompileOptions } from "../../src/pipeline.js";
import type { SourceFile } from "../../src/support/source.js";
import type { TypedProgram } from "../../src/types/typed.js";
import type { CheckedSources } from "../driver/driver.js";
import { afterChecking } from "../driver/program.js";
import { type CommandFailure, usageFailure } from "../host/failure.js";
import { checkSources, type FileArguments } from "./inputs.js";
import type { ProgramArguments } from "./options.js";
import { printDiagnostics } from "../host/report.js";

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

/** Checks the sources and goes on with them, reporting what either finds. */
export function withCheckedSources<T>(
  args: FileArguments,
  next: (checked: CheckedSources, options: CompileOptions) => T,
): T {
  const options = compileOptionsOf(args);
  const checked = checkSources(args, { needsEntry: true });
  const result = next(checked, options);
  // Warnings come last, so that a restart with a larger stack does not repeat them.
  printDiagnostics(checked.diagnostics, checked.sources);
  return result;
}

export function throughPipeline<T>(
  args: FileArguments,
  pipeline: (typed: TypedProgram, options: CompileOptions, sources: readonly SourceFile[]) => T,
): T {
  return withCheckedSources(args, (checked, options) =>
    afterChecking(checked, (typed) => pipeline(typed, options, checked.sources)),
  );
}
