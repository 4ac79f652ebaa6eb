/** From the command's arguments to checked source. */
import { CompileError, type Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import { decodeSource, type SourceFile } from "../../src/support/source.js";
import { checkProgram } from "../../src/types/check.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { usageFailure } from "../host/failure.js";
import {
  IR_EXTENSION,
  readBytes,
  requireFile,
  sourcePathsIn,
  withoutRepeats,
} from "../host/files.js";
import {
  checkReplacementLibrary,
  openStoredLibrary,
  standardLibraryPaths,
} from "../host/library.js";
import type { EventArguments, MeasureArguments, ProgramArguments } from "./options.js";
import { checkOutputs } from "../host/outputs.js";

/** The arguments that name files, of whichever command. */
export type FileArguments = ProgramArguments &
  Partial<EventArguments & MeasureArguments & { output: string; unchecked: boolean }>;

export interface CheckedSources {
  /** The user's files, then the library's. */
  readonly sources: readonly SourceFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there is an error. */
  readonly program?: TypedProgram;
}

interface SourcePaths {
  readonly user: readonly string[];
  readonly replacementLibrary?: readonly string[];
}

function findSources(args: ProgramArguments): SourcePaths {
  for (const path of args.files) requireFile(path, "name its .rizz files, or include it with -I");
  const printed = args.files.find((path) => path.endsWith(IR_EXTENSION));
  if (printed !== undefined) {
    const hint = "run, build, sim, diff, debug and view take printed IR";
    throw usageFailure(`${printed} is printed IR, and this command needs source`, hint);
  }
  const replacement = args["overwrite-stdpath"];
  return {
    user: withoutRepeats([...(args.I ?? []).flatMap(sourcePathsIn), ...args.files]),
    replacementLibrary: replacement === undefined ? undefined : sourcePathsIn(replacement),
  };
}

export function protectInputs(args: FileArguments, paths: SourcePaths): void {
  const inputs = [...paths.user, ...(paths.replacementLibrary ?? []), ...standardLibraryPaths()];
  if (args.events !== undefined) {
    requireFile(args.events);
    inputs.push(args.events);
  }
  const { output, stats, trace, record } = args;
  checkOutputs({ "-o": output, "--stats": stats, "--trace": trace, "--record": record }, inputs);
}

function decodeAll(paths: readonly string[]): { files: SourceFile[]; errors: Diagnostic[] } {
  const files: SourceFile[] = [];
  const errors: Diagnostic[] = [];
  for (const path of paths) {
    try {
      files.push(decodeSource(path, readBytes(path)));
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      errors.push(error.diagnostic);
    }
  }
  return { files, errors };
}

/** Every command starts here, so no command can write over what it reads. */
export function checkSources(
  args: FileArguments,
  options: { needsEntry: boolean },
): CheckedSources {
  const paths = findSources(args);
  protectInputs(args, paths);
  const { files, errors } = decodeAll(paths.user);
  if (errors.length > 0) return { sources: files, diagnostics: errors };
  if (!paths.replacementLibrary) {
    const stored = openStoredLibrary();
    return { sources: [...files, ...stored.sources], ...stored.check(files, options) };
  }
  const library = checkReplacementLibrary(paths.replacementLibrary);
  return { sources: [...files, ...library.sources], ...checkProgram(files, library, options) };
}
