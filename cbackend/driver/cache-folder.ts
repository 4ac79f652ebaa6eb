/** Where the cache is. Its files are run, so nobody else may be able to change them. */
import { constants, rmSync } from "node:fs";
import { access, chmod, lstat, mkdir, mkdtemp } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { BuildError } from "./build-error.js";

const PRIVATE = 0o700;

function preferredRoot(): string {
  const { RIZZO_CACHE_DIR: chosen, XDG_CACHE_HOME: caches } = process.env;
  if (chosen) return resolve(chosen);
  return join(caches && isAbsolute(caches) ? caches : join(homedir(), ".cache"), "rizzo");
}

/** The cache has a folder of its own inside the root, which may hold the user's other files. */
function preferredFolder(): string {
  return join(preferredRoot(), "native");
}

function temporaryFolder(): string {
  return join(tmpdir(), `rizzo-cache-${process.getuid?.() ?? "user"}`);
}

/** Gives the folder if it is, or can be made, a writable one that only this user can enter. */
async function claim(locate: () => string): Promise<string | undefined> {
  try {
    const folder = locate();
    await mkdir(folder, { recursive: true, mode: PRIVATE });
    const found = await lstat(folder);
    if (!found.isDirectory() || found.uid !== (process.getuid?.() ?? found.uid)) return undefined;
    if ((found.mode & 0o077) !== 0) await chmod(folder, PRIVATE);
    await access(folder, constants.W_OK | constants.X_OK);
    return folder;
  } catch {
    return undefined;
  }
}

let lastResort: string | undefined;

async function folderOfThisProcess(): Promise<string> {
  if (lastResort !== undefined) return lastResort;
  const folder = await mkdtemp(join(tmpdir(), "rizzo-")).catch(() => {
    throw new BuildError("there is no folder to build in; set RIZZO_CACHE_DIR to a writable one");
  });
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  lastResort = folder;
  return folder;
}

export async function openCacheFolder(): Promise<string> {
  return (await claim(preferredFolder)) ?? (await claim(temporaryFolder)) ?? folderOfThisProcess();
}
