/** The files behind the editor's URIs: the library's, the included ones, and its own. */
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CompileError } from "../../../src/support/diagnostics/diagnostic.js";
import type { Host } from "../host.js";
import { packageRoot } from "../../../cbackend/package-root.js";
import { decodeSource, type SourceFile } from "../../../src/support/source.js";
import type { CheckedLibrary } from "../../../src/types/check.js";
import type { LspArguments } from "../../cli/commands/lsp.js";
import { CommandFailure } from "../../host/failure.js";
import { readBytes, sourcePathsIn, withoutRepeats } from "../../host/files.js";
import { checkReplacementLibrary, loadStoredLibrary } from "../../host/library.js";

/** Without links, as far as the path exists: a new file may not be saved yet. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const folder = dirname(path);
    return folder === path ? path : join(realPath(folder), basename(path));
  }
}

export function libraryFor(args: LspArguments): CheckedLibrary {
  const replacement = args["overwrite-stdpath"];
  if (replacement === undefined) return loadStoredLibrary();
  return checkReplacementLibrary(sourcePathsIn(resolve(replacement)));
}

/** A file goes by its real path, a library file by the path in its spans, all else by its URI. */
export function createNaming(library: CheckedLibrary): Pick<Host, "pathOf" | "uriOf"> {
  const onDisk = (path: string): string => resolve(packageRoot(), path);
  const libraryPaths = new Map(library.sources.map(({ path }) => [realPath(onDisk(path)), path]));
  return {
    pathOf(uri) {
      try {
        const path = realPath(fileURLToPath(uri));
        return libraryPaths.get(path) ?? path;
      } catch {
        return uri;
      }
    },
    uriOf: (path) => pathToFileURL(onDisk(path)).href,
  };
}

export function readIncluded(args: LspArguments): { files: SourceFile[]; problems: string[] } {
  const problems: string[] = [];
  const orProblem = <Item>(read: () => Item[]): Item[] => {
    try {
      return read();
    } catch (error) {
      if (error instanceof CommandFailure) problems.push(error.message);
      else if (error instanceof CompileError) {
        problems.push(`${error.diagnostic.span.file}: ${error.message}`);
      } else throw error;
      return [];
    }
  };
  const paths = (args.I ?? []).flatMap((path) => orProblem(() => sourcePathsIn(resolve(path))));
  const files = withoutRepeats(paths).flatMap((path) =>
    orProblem(() => [decodeSource(realPath(path), readBytes(path))]),
  );
  return { files, problems };
}
