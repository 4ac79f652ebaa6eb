/** What a back end runs: a program, from source or printed IR, and a script. All throw `Rejection`. */
import { parseScript, type EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { scriptedRows } from "../../src/ir/outside.js";
import { loadIr } from "../../src/ir/text/load.js";
import { compileProgram, type CompileOptions } from "../../src/pipeline.js";
import type { SourceFile } from "../../src/support/source.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { decodeText, type CheckedSources, type FileContents } from "./driver.js";
import { Rejection, rejecting, renderDiagnostics } from "./errors.js";

export interface LoadedProgram {
  readonly program: Program;
  readonly sources: readonly SourceFile[];
  /** Absent for printed IR. */
  readonly typed?: TypedProgram;
}

/** Gives checked source to a part of the pipeline. */
export function afterChecking<T>(checked: CheckedSources, stage: (typed: TypedProgram) => T): T {
  const { program, diagnostics, sources } = checked;
  if (!program) throw new Rejection(diagnostics, sources);
  return rejecting(sources, () => stage(program));
}

export function programOfSource(
  checked: CheckedSources,
  options: CompileOptions,
): Required<LoadedProgram> {
  return afterChecking(checked, (typed) => {
    return { program: compileProgram(typed, options), sources: checked.sources, typed };
  });
}

export function programOfIr(file: FileContents, options: { unchecked?: boolean }): LoadedProgram {
  const source = decodeText(file);
  return { program: rejecting([source], () => loadIr(source, options)), sources: [source] };
}

/** `warn` gets each warning, rendered with its line. */
export function scriptOfFile(
  file: FileContents,
  warn: (text: string) => void,
  program?: Program,
): EventScript {
  const rows = program && scriptedRows(program.outside);
  const source = decodeText(file);
  return rejecting([source], () =>
    parseScript(source, (warning) => warn(renderDiagnostics([warning], [source])), rows),
  );
}
