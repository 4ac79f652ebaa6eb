/** Where a system keeps its programs and its caches. The system is a value, so tests can be any. */
import { homedir, tmpdir } from "node:os";
import { posix, win32, type PlatformPath } from "node:path";

export interface System {
  readonly platform: NodeJS.Platform;
  readonly env: NodeJS.ProcessEnv;
  readonly home?: string;
  readonly temporary: string;
  readonly userId?: number;
}

const USUAL_FOLDERS = "/usr/bin:/bin";
/** Often on another mount than the usual temporary folder. */
const LASTING_TEMPORARY_ROOT = "/var/tmp";

function homeFolder(): string | undefined {
  try {
    return homedir();
  } catch {
    return undefined;
  }
}

export function thisSystem(): System {
  const { platform, env } = process;
  return { platform, env, home: homeFolder(), temporary: tmpdir(), userId: process.getuid?.() };
}

function pathsOf({ platform }: System): PlatformPath {
  return platform === "win32" ? win32 : posix;
}

/** The files that a command may mean, in the order of a shell. A batch file would need one. */
export function placesOfCommand(command: string, system: System): string[] {
  const paths = pathsOf(system);
  const isWindows = system.platform === "win32";
  const name = isWindows && !/\.(exe|com)$/i.test(command) ? `${command}.exe` : command;
  if (paths.basename(name) !== name) return [paths.resolve(name)];
  const folders = (system.env.PATH ?? (isWindows ? "" : USUAL_FOLDERS)).split(paths.delimiter);
  return folders
    .map((folder) => (isWindows ? folder.replaceAll('"', "") : folder))
    .filter(Boolean)
    .map((folder) => paths.resolve(folder, name));
}

/** Best first. The cache has a folder of its own in each root, which may hold other files. */
export function placesOfCache(system: System): string[] {
  const paths = pathsOf(system);
  const isWindows = system.platform === "win32";
  /** An empty or relative variable would put the cache wherever the command is run. */
  const under = (root: string | undefined, ...names: string[]): string | undefined =>
    root !== undefined && paths.isAbsolute(root) ? paths.join(root, ...names) : undefined;

  const { RIZZO_CACHE_DIR: chosen, XDG_CACHE_HOME, LOCALAPPDATA } = system.env;
  const caches = isWindows
    ? (under(LOCALAPPDATA) ?? under(system.home, "AppData", "Local"))
    : (under(XDG_CACHE_HOME) ?? under(system.home, ".cache"));
  const usual = under(caches, "rizzo", "native");
  const temporaryName = `rizzo-cache-${system.userId ?? "user"}`;
  const folders = [
    chosen ? paths.resolve(chosen, "native") : usual,
    paths.resolve(system.temporary, temporaryName),
    usual,
    isWindows ? undefined : under(LASTING_TEMPORARY_ROOT, temporaryName),
  ];
  return [...new Set(folders)].filter((folder) => folder !== undefined);
}
