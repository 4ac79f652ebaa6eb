/** The checked library: stored by the build, or checked anew when it is replaced. */
import { decodeSource, type SourceFile } from "../../src/support/source.js";
import { checkLibrary, checkProgram, type CheckedLibrary } from "../../src/types/check.js";
import { Rejection, rejecting } from "./errors.js";
import { sourcePathsIn, type FileSystem } from "./file-system.js";
import { decodeLibrary, type Library } from "./stored-library.js";

export const STORED_LIBRARY_NAME = "library.jsonl";

export const STANDARD_FOLDER = "stdlib";
const BUILTINS_NAME = "builtins.rizz";

export interface Installation {
  readonly system: FileSystem;
  /** The folder that holds `stdlib/` and `dist/`. */
  readonly root: string;
  /** A file or folder to use in place of the standard library. */
  readonly replacement?: string;
}

function standardPaths({ system, root }: Installation): string[] {
  return sourcePathsIn(system, system.join(root, STANDARD_FOLDER));
}

export function libraryPaths(installation: Installation): string[] {
  const { system, replacement } = installation;
  const replacing = replacement === undefined ? [] : sourcePathsIn(system, replacement);
  return [...replacing, ...standardPaths(installation)];
}

function readAs(system: FileSystem, path: string, shownPath: string): SourceFile {
  return rejecting([], () => decodeSource(shownPath, system.read(path)));
}

/** Its places print as `stdlib/NAME.rizz`, wherever the package is installed. */
function readStandard({ system, root }: Installation, name: string): SourceFile {
  return readAs(system, system.join(root, STANDARD_FOLDER, name), `${STANDARD_FOLDER}/${name}`);
}

/** A replacement may be a copy of `stdlib/`, so its built-ins are left out as well. */
export function readWithoutBuiltins(installation: Installation): SourceFile[] {
  const { system, replacement } = installation;
  const isKept = (path: string): boolean => system.nameOf(path) !== BUILTINS_NAME;
  if (replacement === undefined) {
    const paths = standardPaths(installation).filter(isKept);
    return paths.map((path) => readStandard(installation, system.nameOf(path)));
  }
  const paths = sourcePathsIn(system, replacement).filter(isKept);
  return paths.map((path) => readAs(system, path, path));
}

export function checkLibrarySources(installation: Installation): CheckedLibrary {
  const files = readWithoutBuiltins(installation);
  const builtins = readStandard(installation, BUILTINS_NAME);
  const { diagnostics, library } = checkLibrary(builtins, files);
  if (!library) throw new Rejection(diagnostics, [builtins, ...files]);
  return library;
}

export function openLibrary(installation: Installation): Library {
  const { system, root, replacement } = installation;
  if (replacement === undefined) {
    return decodeLibrary(system.read(system.join(root, "dist", STORED_LIBRARY_NAME)));
  }
  const library = checkLibrarySources(installation);
  return {
    sources: library.sources,
    whole: () => library,
    check: (files, options) => checkProgram(files, library, options),
  };
}
