/** The files behind the editor's URIs: the library's, the included ones, and its own. */
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CompileError } from "../../../src/support/diagnostics/diagnostic.js";
import type { Host } from "../host.js";
import { packageRoot } from "../../../cbackend/package-root.js";
import { decodeSource, type SourceFile } from "../../../src/support/source.js";
import type { CheckedLibrary } from "../../../src/types/check.js";
import { Driver } from "../../driver/driver.js";
import { sourcePathsIn, withoutRepeats } from "../../driver/file-system.js";
import { failureOf } from "../../host/failure.js";
import { disk } from "../../host/files.js";
import { installed } from "../../host/installation.js";

export interface ServerOptions {
  /** The files and folders that are part of every program. */
  readonly included: readonly string[];
  readonly replacementLibrary?: string;
}

/** Without links, as far as the path exists: a new file may not be saved yet. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const folder = dirname(path);
    return folder === path ? path : join(realPath(folder), basename(path));
  }
}

export function driverFor({ replacementLibrary }: ServerOptions): Driver {
  return new Driver(installed(replacementLibrary && resolve(replacementLibrary)));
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

export function readIncluded({ included }: ServerOptions): {
  files: SourceFile[];
  problems: string[];
} {
  const problems: string[] = [];
  const orProblem = <Item>(read: () => Item[]): Item[] => {
    try {
      return read();
    } catch (error) {
      const failure = failureOf(error);
      if (failure) problems.push(failure.message);
      else if (error instanceof CompileError) {
        problems.push(`${error.diagnostic.span.file}: ${error.message}`);
      } else throw error;
      return [];
    }
  };
  const paths = included.flatMap((path) => orProblem(() => sourcePathsIn(disk, resolve(path))));
  const files = withoutRepeats(disk, paths).flatMap((path) =>
    orProblem(() => [decodeSource(realPath(path), disk.read(path))]),
  );
  return { files, problems };
}
