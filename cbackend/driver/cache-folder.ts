/** Where the cache is. Its files are run, so nobody else may be able to change them. */
import { constants, rmSync } from "node:fs";
import { access, chmod, lstat, mkdir, mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BuildError } from "./build-error.js";
import { placesOfCache, thisSystem } from "./system.js";

const PRIVATE = 0o700;

/** Whether the folder is, or can be made, a writable one that only this user can enter. */
async function claim(folder: string): Promise<boolean> {
  try {
    await mkdir(folder, { recursive: true, mode: PRIVATE });
    const found = await lstat(folder);
    if (!found.isDirectory() || found.uid !== (process.getuid?.() ?? found.uid)) return false;
    if ((found.mode & 0o077) !== 0) await chmod(folder, PRIVATE);
    await access(folder, constants.W_OK | constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** On a `noexec` mount, the system denies that any file may be run. */
async function allowsRunning(folder: string): Promise<boolean> {
  const probe = join(folder, "may-run");
  try {
    await writeFile(probe, "", { mode: PRIVATE });
    await access(probe, constants.X_OK);
    return true;
  } catch {
    return false;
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

/** If no folder lets its files run, one that can be written still serves `rizzo build`. */
export async function openCacheFolder(): Promise<string> {
  let writable: string | undefined;
  for (const folder of placesOfCache(thisSystem())) {
    if (!(await claim(folder))) continue;
    if (await allowsRunning(folder)) return folder;
    writable ??= folder;
  }
  return writable ?? folderOfThisProcess();
}
