/** The calls on files that end within a step. `platform/hosted/files/whole.c` is its twin. */
import * as fs from "node:fs";
import { isAbsolute, sep } from "node:path";
import { failure, pathOf } from "./answers.js";

const { O_APPEND, O_CREAT, O_NOCTTY, O_NONBLOCK, O_RDONLY, O_WRONLY, W_OK } = fs.constants;
const MAX_READ_BYTES = 64 * 1024 * 1024;
const MAX_LINKS = 40;
const MAX_OFFSET = 2n ** 62n;
export const CHUNK_BYTES = 64 * 1024;

const chunk = Buffer.alloc(CHUNK_BYTES);

function requireRegular(status: fs.Stats): void {
  if (!status.isFile()) throw failure(status.isDirectory() ? "EISDIR" : "ENXIO");
}

/** A pipe or a device could hold up the step for ever, so it is refused. */
export function openRegular(path: string, flags = O_RDONLY): number {
  const descriptor = fs.openSync(pathOf(path), flags | O_NONBLOCK | O_NOCTTY);
  try {
    requireRegular(fs.fstatSync(descriptor));
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
  return descriptor;
}

function closing<Result>(descriptor: number, use: (descriptor: number) => Result): Result {
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Gives fewer bytes only at the end of the file. */
export function readAt(descriptor: number, offset: bigint, count: number): string {
  let bytes = "";
  while (bytes.length < count) {
    const wanted = Math.min(CHUNK_BYTES, count - bytes.length);
    const size = fs.readSync(descriptor, chunk, 0, wanted, offset + BigInt(bytes.length));
    if (size === 0) break;
    bytes += chunk.toString("latin1", 0, size);
  }
  return bytes;
}

export function readPart(path: string, offset = 0n, count = MAX_OFFSET): string {
  return closing(openRegular(path), (descriptor) => {
    if (offset > MAX_OFFSET) return "";
    const left = fs.fstatSync(descriptor).size - Number(offset);
    if (Math.min(left, Number(count)) > MAX_READ_BYTES) throw failure("EFBIG");
    // The size is only a hint: the file may grow, and those of `/proc` claim to be empty.
    const bytes = readAt(descriptor, offset, Math.min(Number(count), MAX_READ_BYTES + 1));
    if (bytes.length > MAX_READ_BYTES) throw failure("EFBIG");
    return bytes;
  });
}

export function append(path: string, bytes: string): void {
  closing(openRegular(path, O_WRONLY | O_APPEND | O_CREAT), (descriptor) =>
    fs.writeFileSync(descriptor, bytes, "latin1"),
  );
}

function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf(sep)) + 1);
}

/** Where the links at the end of a path lead, and what is there, if anything. */
function followLinks(path: string): { target: string; old?: fs.Stats } {
  let target = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    let old: fs.Stats;
    try {
      old = fs.lstatSync(pathOf(target));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return { target };
      throw error;
    }
    if (!old.isSymbolicLink()) return { target, old };
    const link = fs.readlinkSync(pathOf(target), "latin1");
    target = isAbsolute(link) ? link : folderOf(target) + link;
  }
  throw failure("ELOOP");
}

function createBeside(target: string, mode: number): { draft: Buffer; descriptor: number } {
  for (let attempt = 0; ; attempt++) {
    const draft = pathOf(`${folderOf(target)}.rizzo-${process.pid}-${attempt}.tmp`);
    try {
      return { draft, descriptor: fs.openSync(draft, "wx", mode) };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}

function inherit(descriptor: number, old: fs.Stats): void {
  for (const owner of [old.uid, -1]) {
    try {
      fs.fchownSync(descriptor, owner, old.gid);
      break;
    } catch {
      // Only some users may give a file away; the others keep the group if they can.
    }
  }
  fs.fchmodSync(descriptor, old.mode & 0o7777);
}

export function replace(path: string, bytes: string): void {
  const { target, old } = followLinks(path);
  if (old !== undefined) {
    requireRegular(old);
    fs.accessSync(pathOf(target), W_OK);
  }
  const { draft, descriptor } = createBeside(target, old ? 0o600 : 0o666);
  try {
    closing(descriptor, () => {
      fs.writeFileSync(descriptor, bytes, "latin1");
      if (old !== undefined) inherit(descriptor, old);
      fs.fsyncSync(descriptor);
    });
    fs.renameSync(draft, pathOf(target));
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

export function list(path: string): string {
  const names = fs.readdirSync(pathOf(path), "latin1");
  return names.map((name) => `${name}/`).join("");
}

export function remove(path: string): void {
  const name = pathOf(path);
  if (fs.lstatSync(name).isDirectory()) fs.rmdirSync(name);
  else fs.unlinkSync(name);
}

export function info(path: string): string {
  const status = fs.statSync(pathOf(path), { bigint: true });
  const kind = status.isFile() ? "file" : status.isDirectory() ? "folder" : "other";
  return `${kind} ${status.size} ${status.mtimeMs}`;
}

/** With `/` between its parts on every system. */
export function realPath(path: string): string {
  return fs.realpathSync.native(pathOf(path), "latin1").replaceAll(sep, "/");
}
