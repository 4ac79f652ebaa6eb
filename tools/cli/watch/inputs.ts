/** The files that a command depends on, those that it looks for in vain included. */
import { dirname, isAbsolute, join } from "node:path";
import { externAttribute } from "../../../src/resolve/foreign/words.js";
import { parseFile, type ParsedFile } from "../../../src/syntax/parse.js";
import { loadGraph } from "../../../src/types/modules/graph.js";
import { decodeText, Driver } from "../../driver/driver.js";
import type { FileSystem } from "../../driver/file-system.js";
import { libraryPaths } from "../../driver/library.js";
import { storeOn } from "../../driver/modules.js";
import { failureOf } from "../../host/failure.js";
import { disk, statOf } from "../../host/files.js";
import { installed } from "../../host/installation.js";
import { isCFile } from "../linkage.js";
import type { ProgramArguments } from "../options.js";

const LOCAL_INCLUDE = /^\s*#\s*include\s*"([^"\n]+)"/gm;

/** By path, so it holds for a file that an editor saves by renaming another over it. */
function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : "absent";
}

/** The command itself reports what cannot be read. The path is noted by then. */
export function despiteFailure<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (failureOf(error)) return undefined;
    throw error;
  }
}

export class Inputs {
  private readonly files = new Map<string, string>();
  /** A change in one only calls for another look, since editors and programs leave files there. */
  private readonly folders = new Map<string, string>();
  private readonly scanned = new Set<string>();

  /** Notes each file that is read, and each folder that is listed, before it is. */
  readonly system: FileSystem = {
    ...disk,
    read: (path) => disk.read(this.addFile(path)),
    namesIn: (folder) => disk.namesIn(note(this.folders, folder)),
  };

  addFile(path: string): string {
    return note(statOf(path)?.isDirectory() ? this.folders : this.files, path);
  }

  /** These sources with all that they import, and the C and the library that `args` names. */
  addProgram(paths: readonly string[], args: ProgramArguments): void {
    const system: FileSystem = {
      ...this.system,
      identityOf: (path) => disk.identityOf(this.addFile(path)),
    };
    const installation = { ...installed(args["overwrite-stdpath"]), system };
    const driver = new Driver(installation);
    for (const path of [...paths, ...(args.I ?? [])]) this.addFile(path);
    for (const path of args.files.filter(isCFile)) this.addC(path);
    if (installation.replacement !== undefined) {
      this.addFile(installation.replacement);
      despiteFailure(() => libraryPaths(installation).map((path) => this.addFile(path)));
    }
    const found = despiteFailure(() => driver.findSources(paths, args.I)) ?? [];
    const sources = found.flatMap(
      (path) => despiteFailure(() => decodeText(driver.read(path))) ?? [],
    );
    const graph = loadGraph(sources, driver.finderIn(storeOn(system)), (each) => parseFile(each));
    for (const { source, parsed } of [...graph.modules, ...graph.roots]) {
      for (const header of headersOf(parsed)) this.addC(beside(source.path, header));
    }
  }

  isStale(): boolean {
    return [...this.files, ...this.folders].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  /** The first file that is new, gone or changed. */
  changeSince(earlier: Inputs): string | undefined {
    const paths = [...earlier.files.keys(), ...this.files.keys()];
    return paths.find((path) => this.files.get(path) !== earlier.files.get(path));
  }

  private addC(path: string): void {
    if (this.scanned.has(path)) return;
    this.scanned.add(path);
    const text = Buffer.from(despiteFailure(() => this.system.read(path)) ?? []).toString();
    for (const [, header] of text.matchAll(LOCAL_INCLUDE)) this.addC(beside(path, header));
  }
}

function note(stamps: Map<string, string>, path: string): string {
  if (!stamps.has(path)) stamps.set(path, stampOf(path));
  return path;
}

function beside(file: string, name: string): string {
  return isAbsolute(name) ? name : join(dirname(file), name);
}

function headersOf({ declarations }: ParsedFile): string[] {
  return declarations.flatMap(({ tree }) => {
    const [header, name] = externAttribute(tree.attributes)?.args ?? [];
    return name === undefined ? [] : [header.text.slice(1, -1)];
  });
}
