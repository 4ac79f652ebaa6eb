/** Where imports lead: to the files of a file system, and to the modules of the library. */
import { memo } from "../../src/support/memo.js";
import { decodeSource, type SourceFile } from "../../src/support/source.js";
import { moduleNamesAmong, type ModuleStore } from "../../src/types/modules/finder.js";
import type { ModuleFile, Refusal } from "../../src/types/modules/graph.js";
import { InputError } from "./errors.js";
import { SOURCE_EXTENSION, type FileSystem } from "./file-system.js";
import { readWithoutBuiltins, STANDARD_FOLDER, type Installation } from "./library.js";

const MODULES_FOLDER = "std";

function readAs(system: FileSystem, path: string, shownPath: string): SourceFile | Refusal {
  try {
    return decodeSource(shownPath, system.read(path));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { message: error.message, hint: error.hint };
  }
}

function namesIn(system: FileSystem, folder: string): string[] | undefined {
  try {
    return system.namesIn(folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

export function storeOn(system: FileSystem): ModuleStore {
  const realPaths = new Map<string, string>();
  return {
    /** A file's imports start where it really is, so they are the same by every link to it. */
    beside(file, relative) {
      const realFile = memo(realPaths, file, () => system.realPathOf(file));
      const [plain, real] = [file, realFile].map((path) => system.join(path, "..", relative));
      return system.identityOf(plain) === system.identityOf(real) ? plain : real;
    },
    identityOf: (path) => system.identityOf(path),
    namesIn: (folder) => namesIn(system, folder),
    read: (path) => readAs(system, path, path),
  };
}

/**
 * Those in the `std` folder of a replacement come first. The installed ones keep the library that
 * they were written for, whatever replaces it for the program.
 */
export function standardModules(installation: Installation): Map<string, ModuleFile> {
  const { system, root, replacement } = installation;
  const modules = new Map<string, ModuleFile>();
  const addAll = (library: string, shownAs: string, support?: readonly SourceFile[]): void => {
    const folder = system.join(library, MODULES_FOLDER);
    for (const name of moduleNamesAmong(namesIn(system, folder) ?? [])) {
      const path = `${shownAs}/${MODULES_FOLDER}/${name}${SOURCE_EXTENSION}`;
      const location = system.join(folder, name + SOURCE_EXTENSION);
      const read = (): SourceFile | Refusal => readAs(system, location, path);
      modules.set(name, { path, identity: `library ${name}`, isLibrary: true, support, read });
    }
  };
  const support = replacement === undefined ? undefined : readWithoutBuiltins({ system, root });
  addAll(system.join(root, STANDARD_FOLDER), STANDARD_FOLDER, support);
  if (replacement !== undefined) addAll(replacement, replacement.replace(/\/+$/, ""));
  return modules;
}
