/** Reading real files, pipes and devices. */
import {
  closeSync,
  fstatSync,
  openSync,
  readSync,
  readdirSync,
  realpathSync,
  statSync,
  type BigIntStats,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { MAX_TEXT_BYTES } from "../../src/support/source.js";
import { InputError } from "../driver/errors.js";
import type { FileSystem } from "../driver/file-system.js";
import { accessing } from "./failure.js";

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

function identityOf(path: string): string | undefined {
  const stats = statOf(path);
  return stats && `${stats.dev}:${stats.ino}`;
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const folder = dirname(path);
    return folder === path ? path : join(realPathOf(folder), basename(path));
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
function readBytes(path: string): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunksOf(path)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_TEXT_BYTES) {
      throw new InputError(
        `cannot read ${path}: it is larger than ${MAX_TEXT_BYTES / MEBIBYTE} MiB`,
      );
    }
  }
  return Buffer.concat(chunks);
}

export const disk: FileSystem = {
  read: readBytes,
  isFolder: (path) => accessing("read", path, () => stat(path)).isDirectory(),
  namesIn: (folder) => accessing("read", folder, () => readdirSync(folder)),
  identityOf,
  realPathOf,
  join,
  nameOf: (path) => basename(path),
};
