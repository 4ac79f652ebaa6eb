/** The files behind the editor's URIs: the library's, the included ones, and its own. */
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CompileError } from "../../../src/support/diagnostics/diagnostic.js";
import type { Host } from "../host.js";
import { packageRoot } from "../../../cbackend/package-root.js";
import { decodeSource, type SourceFile } from "../../../src/support/source.js";
import type { ModuleStore } from "../../../src/types/modules/finder.js";
import { Driver } from "../../driver/driver.js";
import { SOURCE_EXTENSION, sourcePathsIn, withoutRepeats } from "../../driver/file-system.js";
import { storeOn } from "../../driver/modules.js";
import { failureOf } from "../../host/failure.js";
import { disk, statOf } from "../../host/files.js";
import { installed } from "../../host/installation.js";

export interface ServerOptions {
  /** The files and folders that are part of every program. */
  readonly included: readonly string[];
  readonly replacementLibrary?: string;
}

/** A search of folders ends after so many, in case the editor has opened a whole disk. */
const MAX_FOLDERS = 5_000;

export function driverFor({ replacementLibrary }: ServerOptions): Driver {
  return new Driver(installed(replacementLibrary && resolve(replacementLibrary)));
}

/** Which URIs name a file differs: Windows needs a drive or a host, and others refuse a host. */
function localPathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** A file goes by its real path, a library file by the path in its spans, all else by its URI. */
export function createNaming(
  library: readonly { readonly path: string }[],
): Pick<Host, "pathOf" | "uriOf"> {
  const onDisk = (path: string): string => resolve(packageRoot(), path);
  const libraryPaths = new Map(library.map(({ path }) => [disk.realPathOf(onDisk(path)), path]));
  return {
    pathOf(uri) {
      const local = localPathOf(uri);
      if (local === undefined) return uri;
      const path = disk.realPathOf(local);
      return libraryPaths.get(path) ?? path;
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
    orProblem(() => [decodeSource(disk.realPathOf(path), disk.read(path))]),
  );
  return { files, problems };
}

/** Knows each file by its real path, as `pathOf` does. */
export function savedFiles(): ModuleStore {
  return {
    ...storeOn(disk),
    beside: (file, relative) => disk.realPathOf(join(file, "..", relative)),
    identityOf: (path) => (disk.identityOf(path) === undefined ? undefined : path),
  };
}

/** Hidden folders and `node_modules` are passed over. */
export function readSourcesUnder(uris: readonly string[]): SourceFile[] {
  const store = savedFiles();
  const starts = uris.flatMap((uri) => localPathOf(uri) ?? []);
  const folders = new Set(starts.map((folder) => disk.realPathOf(folder)));
  const paths = new Set<string>();
  // Iterating a set reaches what is added on the way.
  for (const folder of folders) {
    for (const name of store.namesIn(folder) ?? []) {
      if (name.startsWith(".") || name === "node_modules") continue;
      const path = join(folder, name);
      const stats = statOf(path);
      if (stats?.isDirectory() && folders.size < MAX_FOLDERS) folders.add(disk.realPathOf(path));
      if (stats?.isFile() && name.endsWith(SOURCE_EXTENSION)) paths.add(disk.realPathOf(path));
    }
  }
  return [...paths].flatMap((path) => {
    try {
      const source = store.read(path);
      return "text" in source ? source : [];
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      return [];
    }
  });
}
