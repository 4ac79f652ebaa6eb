/** Finding and reading the files that the command is given. */
import { closeSync, openSync, readSync, readdirSync, statSync, type BigIntStats } from "node:fs";
import { join } from "node:path";
import { MAX_TEXT_BYTES } from "../syntax/limits.js";
import { accessing, usageFailure } from "./failure.js";

export const SOURCE_EXTENSION = ".rizz";
export const IR_EXTENSION = ".rcir";

const MEBIBYTE = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

/** Follows links. Gives nothing if the path leads nowhere, for whatever reason. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** The same for every path and link that leads to one file. */
export function identityOf(path: string): string | undefined {
  const stats = statOf(path);
  return stats && `${stats.dev}:${stats.ino}`;
}

export function requireFile(path: string, folderHint?: string): void {
  if (accessing("read", path, () => statSync(path)).isDirectory()) {
    throw usageFailure(`cannot read ${path}: it is a folder`, folderHint);
  }
}

/** Reads in chunks, so that an endless device or pipe is refused like a file that is too large. */
export function readBytes(path: string): Uint8Array {
  const descriptor = accessing("read", path, () => openSync(path, "r"));
  try {
    const chunks: Uint8Array[] = [];
    for (let size = 0; size <= MAX_TEXT_BYTES;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const count = accessing("read", path, () => readSync(descriptor, chunk));
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, count));
      size += count;
    }
    throw usageFailure(`cannot read ${path}: it is larger than ${MAX_TEXT_BYTES / MEBIBYTE} MiB`);
  } finally {
    closeSync(descriptor);
  }
}

/** A file stands for itself, and a folder for the source files directly in it, by name. */
export function sourcePathsIn(path: string): string[] {
  if (!accessing("read", path, () => statSync(path)).isDirectory()) return [path];
  return accessing("read", path, () => readdirSync(path))
    .filter((name) => name.endsWith(SOURCE_EXTENSION) && !name.startsWith("."))
    .sort()
    .map((name) => join(path, name))
    .filter((file) => !statOf(file)?.isDirectory());
}

/** Keeps the last mention of each file, so that `-I .` beside `main.rizz` reads it once. */
export function withoutRepeats(paths: readonly string[]): string[] {
  const identities = paths.map((path) => identityOf(path) ?? path);
  return paths.filter((_, index) => identities.lastIndexOf(identities[index]) === index);
}
