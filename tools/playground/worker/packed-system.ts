/** The files that came with the page, as a file system for the driver. */
import { InputError } from "../../driver/errors.js";
import type { FileSystem } from "../../driver/file-system.js";
import type { PackedFiles } from "../protocol.js";

function join(...parts: string[]): string {
  const names: string[] = [];
  for (const name of parts.flatMap((part) => part.split("/"))) {
    if (name === ".." && names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names.join("/");
}

export function packedSystem(files: PackedFiles): FileSystem {
  const texts = new Map(Object.entries(files));
  const missing = (path: string): InputError =>
    new InputError(`cannot read ${path}: the playground has no such file`);

  function namesBelow(folder: string): string[] {
    const prefix = join(folder) === "" ? "" : `${join(folder)}/`;
    const paths = [...texts.keys()].filter((path) => path.startsWith(prefix));
    return [...new Set(paths.map((path) => path.slice(prefix.length).split("/")[0]))];
  }
  const exists = (path: string): boolean => texts.has(join(path)) || namesBelow(path).length > 0;

  return {
    read(path) {
      const text = texts.get(join(path));
      if (text === undefined) throw missing(path);
      return new TextEncoder().encode(text);
    },
    isFolder(path) {
      if (!exists(path)) throw missing(path);
      return !texts.has(join(path));
    },
    namesIn(folder) {
      if (!exists(folder)) throw missing(folder);
      return namesBelow(folder);
    },
    identityOf: (path) => (exists(path) ? join(path) : undefined),
    realPathOf: (path) => join(path),
    join,
    nameOf: (path) => path.slice(path.lastIndexOf("/") + 1),
  };
}
