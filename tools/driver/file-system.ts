/** All that the driver knows of files, and the ways in which it finds sources among them. */
import { InputError } from "./errors.js";

export const SOURCE_EXTENSION = ".rizz";
export const IR_EXTENSION = ".rcir";

/** `read`, `isFolder` and `namesIn` throw `InputError` for a path that cannot be read. */
export interface FileSystem {
  read(path: string): Uint8Array;
  isFolder(path: string): boolean;
  namesIn(folder: string): string[];
  /** The same for every path and link that leads to one file. Nothing if there is no such file. */
  identityOf(path: string): string | undefined;
  /** Without links, as far as the path exists. */
  realPathOf(path: string): string;
  /** Understands `.` and `..`. */
  join(...parts: string[]): string;
  nameOf(path: string): string;
}

export function requireFile(system: FileSystem, path: string, folderHint?: string): void {
  if (system.isFolder(path)) {
    throw new InputError(`cannot read ${path}: it is a folder`, folderHint);
  }
}

/** A file stands for itself, and a folder for the source files directly in it, by name. */
export function sourcePathsIn(system: FileSystem, path: string): string[] {
  if (!system.isFolder(path)) return [path];
  // A broken link stays in the list, so that reading it reports it.
  const isFolder = (entry: string): boolean =>
    system.identityOf(entry) !== undefined && system.isFolder(entry);
  return system
    .namesIn(path)
    .filter((name) => name.endsWith(SOURCE_EXTENSION) && !name.startsWith("."))
    .sort()
    .map((name) => system.join(path, name))
    .filter((entry) => !isFolder(entry));
}

/** Keeps the last mention of each file, so that `-I .` beside `main.rizz` reads it once. */
export function withoutRepeats(system: FileSystem, paths: readonly string[]): string[] {
  const identities = paths.map((path) => system.identityOf(path) ?? path);
  return paths.filter((_, index) => identities.lastIndexOf(identities[index]) === index);
}
