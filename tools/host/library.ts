/** The checked standard library: stored by the build, or checked anew when it is replaced. */
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { packageRoot } from "../../cbackend/package-root.js";
import { decodeSource, type SourceFile } from "../../src/support/source.js";
import { checkLibrary, type CheckedLibrary } from "../../src/types/check.js";
import { CommandFailure, EXIT_STATUS, accessing } from "./failure.js";
import { readBytes, sourcePathsIn } from "./files.js";
import { renderDiagnostics, reportingErrors } from "./report.js";
import { decodeLibrary, type StoredLibrary } from "../driver/stored-library.js";

export const STORED_LIBRARY_NAME = "library.jsonl";

const STANDARD_FOLDER = "stdlib";
const BUILTINS_NAME = "builtins.rizz";

export function standardLibraryPaths(): string[] {
  return sourcePathsIn(join(packageRoot(), STANDARD_FOLDER));
}

function readSource(path: string, shownPath: string): SourceFile {
  return reportingErrors([], () => decodeSource(shownPath, readBytes(path)));
}

/** Its places print as `stdlib/NAME.rizz`, wherever the package is installed. */
function readStandardSource(name: string): SourceFile {
  return readSource(join(packageRoot(), STANDARD_FOLDER, name), `${STANDARD_FOLDER}/${name}`);
}

function checkOverBuiltins(files: readonly SourceFile[]): CheckedLibrary {
  const builtins = readStandardSource(BUILTINS_NAME);
  const { diagnostics, library } = checkLibrary(builtins, files);
  if (library) return library;
  throw new CommandFailure(EXIT_STATUS.error, renderDiagnostics(diagnostics, [builtins, ...files]));
}

/** A replacement may be a copy of `stdlib/`, so its built-ins are left out as well. */
function withoutBuiltins(paths: readonly string[]): string[] {
  return paths.filter((path) => basename(path) !== BUILTINS_NAME);
}

export function checkStandardLibrary(): CheckedLibrary {
  const paths = withoutBuiltins(standardLibraryPaths());
  return checkOverBuiltins(paths.map((path) => readStandardSource(basename(path))));
}

export function checkReplacementLibrary(paths: readonly string[]): CheckedLibrary {
  return checkOverBuiltins(withoutBuiltins(paths).map((path) => readSource(path, path)));
}

export function openStoredLibrary(): StoredLibrary {
  const path = join(packageRoot(), "dist", STORED_LIBRARY_NAME);
  return decodeLibrary(accessing("read", path, () => readFileSync(path)));
}

export function loadStoredLibrary(): CheckedLibrary {
  return openStoredLibrary().whole();
}
