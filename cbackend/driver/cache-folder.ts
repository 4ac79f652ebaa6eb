/** Where the cache is. Its files are run, so nobody else may be able to change them. */
import { constants, rmSync } from "node:fs";
import { access, chmod, lstat, mkdir, mkdtemp, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { BuildError } from "./build-error.js";

const PRIVATE = 0o700;
/** Often on another mount than the usual temporary folder. */
const LASTING_TEMPORARY_ROOT = "/var/tmp";

/** An empty or relative variable would put the cache wherever the command is run. */
function ifAbsolute(path: string | undefined): string | undefined {
  return path !== undefined && isAbsolute(path) ? path : undefined;
}

function homeFolder(): string | undefined {
  try {
    return ifAbsolute(homedir());
  } catch {
    return undefined;
  }
}

/** Best first. The cache has a folder of its own in each root, which may hold other files. */
function candidateFolders(): string[] {
  const { RIZZO_CACHE_DIR: chosen, XDG_CACHE_HOME: xdgCaches } = process.env;
  const home = homeFolder();
  const caches = ifAbsolute(xdgCaches) ?? (home && join(home, ".cache"));
  const usual = caches && join(caches, "rizzo", "native");
  const preferred = chosen ? resolve(chosen, "native") : usual;
  const temporaryName = `rizzo-cache-${process.getuid?.() ?? "user"}`;
  const temporary = resolve(tmpdir(), temporaryName);
  const folders = [preferred, temporary, usual, join(LASTING_TEMPORARY_ROOT, temporaryName)];
  return [...new Set(folders)].filter((folder) => folder !== undefined);
}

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
  for (const folder of candidateFolders()) {
    if (!(await claim(folder))) continue;
    if (await allowsRunning(folder)) return folder;
    writable ??= folder;
  }
  return writable ?? folderOfThisProcess();
}
