/** Finding and reading the files that the command is given. */
import {
  closeSync,
  fstatSync,
  openSync,
  readSync,
  readdirSync,
  statSync,
  type BigIntStats,
} from "node:fs";
import { join } from "node:path";
import { MAX_TEXT_BYTES } from "../../src/syntax/limits.js";
import { accessing, usageFailure } from "./failure.js";

export const SOURCE_EXTENSION = ".rizz";
export const IR_EXTENSION = ".rcir";

const MEBIBYTE = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;
const RETRY_MS = 5;

/**
 * The open descriptor that a path such as `/dev/stdin` stands for. Linux cannot open such a path
 * without `/proc`, or if it leads to a socket.
 */
export function descriptorNamedBy(path: string): number | undefined {
  if (path === "/dev/stdin") return 0;
  const digits = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function stat(path: string): BigIntStats {
  const descriptor = descriptorNamedBy(path);
  if (descriptor === undefined) return statSync(path, { bigint: true });
  return fstatSync(descriptor, { bigint: true });
}

/** Follows links. Gives nothing if the path leads nowhere, for whatever reason. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return stat(path);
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
  if (accessing("read", path, () => stat(path)).isDirectory()) {
    throw usageFailure(`cannot read ${path}: it is a folder`, folderHint);
  }
}

/** A descriptor that is shared with another process may have been left non-blocking. */
function readWaiting(descriptor: number, chunk: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

function* chunksFrom(descriptor: number, path: string): Generator<Uint8Array, void> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (;;) {
    const count = accessing("read", path, () => readWaiting(descriptor, chunk));
    if (count === 0) return;
    yield Buffer.from(chunk.subarray(0, count));
  }
}

function* openChunks(path: string): Generator<Uint8Array, void> {
  let descriptor: number;
  try {
    descriptor = accessing("read", path, () => openSync(path, "r"));
  } catch (error) {
    const named = descriptorNamedBy(path);
    if (named === undefined) throw error;
    return yield* chunksFrom(named, path);
  }
  try {
    yield* chunksFrom(descriptor, path);
  } finally {
    closeSync(descriptor);
  }
}

/** The files that `firstByteOf` has begun. They stay open, since a pipe cannot be read again. */
const begun = new Map<string, { first: Uint8Array | void; rest: Iterable<Uint8Array> }>();

export function* chunksOf(path: string): Generator<Uint8Array, void> {
  const { first, rest } = begun.get(path) ?? { rest: openChunks(path) };
  begun.delete(path);
  if (first) yield first;
  yield* rest;
}

/** Takes nothing from whoever reads the file next. */
export function firstByteOf(path: string): number | undefined {
  const rest = chunksOf(path);
  const first = rest.next().value;
  begun.set(path, { first, rest });
  return first ? first[0] : undefined;
}

/** An endless device or pipe is refused like a file that is too large. */
export function readBytes(path: string): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunksOf(path)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_TEXT_BYTES) {
      throw usageFailure(`cannot read ${path}: it is larger than ${MAX_TEXT_BYTES / MEBIBYTE} MiB`);
    }
  }
  return Buffer.concat(chunks);
}

/** A file stands for itself, and a folder for the source files directly in it, by name. */
export function sourcePathsIn(path: string): string[] {
  if (!accessing("read", path, () => stat(path)).isDirectory()) return [path];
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
