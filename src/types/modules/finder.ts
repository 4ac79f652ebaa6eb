/** From the path in an import to a file. */
import { nearestName } from "../../support/diagnostics/suggest.js";
import { abbreviate, listAlternatives } from "../../support/diagnostics/wording.js";
import type { SourceFile } from "../../support/source.js";
import type { ModuleFile, ModuleFinder, Refusal } from "./graph.js";

const EXTENSION = ".rizz";
const LIBRARY_PREFIX = "std/";
const LISTED_FILES = 8;

/** Where modules are kept: on a disk, in an editor or in memory. */
export interface ModuleStore {
  /** The path of what lies at `relative` from the folder of a file. */
  beside(file: string, relative: string): string;
  /** Nothing if there is no such file. */
  identityOf(path: string): string | undefined;
  /** Nothing if there is no such folder. */
  namesIn(folder: string): readonly string[] | undefined;
  /** Throws `CompileError` if it is not text. */
  read(path: string): SourceFile | Refusal;
}

/** The modules of the library, by their names without `std/`. */
export type StandardModules = () => ReadonlyMap<string, ModuleFile>;

export function createFinder(store: ModuleStore, standard: StandardModules): ModuleFinder {
  return {
    identityOf: (path) => store.identityOf(path) ?? path,
    find(written, importer) {
      const misuse = misuseOf(written);
      if (misuse !== undefined) return misuse;
      if (written.startsWith(LIBRARY_PREFIX)) return findStandard(written, standard());
      const path = store.beside(importer, written + EXTENSION);
      const identity = store.identityOf(path);
      if (identity !== undefined) {
        return { path, identity, isLibrary: false, read: () => store.read(path) };
      }
      const hint = standard().has(written)
        ? `the library has one: write \`import "${LIBRARY_PREFIX}${written}"\``
        : missingFileHint(written, importer, store);
      const message = `the module "${abbreviate(written)}" is not found: there is no file ${abbreviate(path, 200)}`;
      return { message, hint };
    },
  };
}

/** A path means the same on every system, and wherever the program's folder is moved. */
function misuseOf(written: string): Refusal | undefined {
  const hint = 'give a path from this file\'s folder, such as "shapes" or "../tools/units"';
  if (written.startsWith("/")) return { message: "an import's path cannot start with `/`", hint };
  if (written.includes("\\")) return { message: "an import's path is written with `/`", hint };
  if (/(^|\/)\.{0,2}$|\p{Cc}/u.test(written)) return { message: "this path names no file", hint };
  if (!written.endsWith(EXTENSION)) return undefined;
  return {
    message: `an import's path leaves out \`${EXTENSION}\``,
    hint: `write \`import "${abbreviate(written.slice(0, -EXTENSION.length))}"\``,
  };
}

function findStandard(
  written: string,
  modules: ReadonlyMap<string, ModuleFile>,
): ModuleFile | Refusal {
  const name = written.slice(LIBRARY_PREFIX.length);
  const quoted = (each: string): string => `"${LIBRARY_PREFIX}${each}"`;
  const file = modules.get(name);
  if (file !== undefined) return file;
  const nearest = nearestName(name, modules.keys());
  const choices =
    modules.size > 0 ? `choose from ${listAlternatives([...modules.keys()].map(quoted))}; ` : "";
  return {
    message: `the library has no module ${quoted(abbreviate(name))}`,
    hint: nearest
      ? `did you mean ${quoted(nearest)}?`
      : `${choices}a folder \`std\` of your own is written "./${abbreviate(written)}"`,
  };
}

/** Mends each part of the path that is near to a name in its folder. */
function missingFileHint(written: string, importer: string, store: ModuleStore): string {
  const rule = "a path starts at the folder of the file that imports it";
  const parts = written.split("/");
  let folder = "";
  for (const [position, part] of parts.entries()) {
    const isLast = position === parts.length - 1;
    const entries = store.namesIn(store.beside(importer, `${folder}.`));
    if (entries === undefined) return rule;
    const names = isLast ? moduleNamesAmong(entries) : ["", ".", "..", ...entries];
    const meant = names.includes(part) ? part : nearestName(part, names);
    if (meant === undefined) {
      if (!isLast || names.length === 0 || names.length > LISTED_FILES) return rule;
      return `${rule}; choose from ${listAlternatives(names.map((name) => `"${folder}${name}"`))}`;
    }
    folder += isLast ? meant : `${meant}/`;
  }
  return folder === written ? "it is a link that leads nowhere" : `did you mean "${folder}"?`;
}

export function moduleNamesAmong(entries: readonly string[]): string[] {
  const files = entries.filter((name) => name.endsWith(EXTENSION) && !name.startsWith("."));
  return files.map((name) => name.slice(0, -EXTENSION.length)).sort();
}

/** Takes out each `.`, and each `..` that follows a folder. */
function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && ![undefined, "", ".."].includes(parts.at(-1))) parts.pop();
    else if (part !== "." && (part !== "" || parts.length === 0)) parts.push(part);
  }
  return parts.join("/");
}

/** For a program whose files are all in memory. */
export function storeOf(files: readonly SourceFile[]): ModuleStore {
  const byPath = new Map(files.map((file) => [normalised(file.path), file]));
  return {
    beside: (file, relative) => normalised(`${file}/../${relative}`),
    identityOf: (path) => byPath.get(normalised(path))?.path,
    namesIn(folder) {
      const prefix = folder === "" ? "" : `${folder}/`;
      const inside = [...byPath.keys()].filter((path) => path.startsWith(prefix));
      return [...new Set(inside.map((path) => path.slice(prefix.length).split("/")[0]))];
    },
    read: (path) => byPath.get(path) ?? { message: `there is no file ${path}` },
  };
}
