/**
 * On Windows, npm installs a command as a batch file. Only `cmd.exe` can run one, and it would take
 * the `&` or `%` of a path for its own syntax. So the script that the file names is run instead.
 */
import { win32 as path } from "node:path";
import type { Invocation } from "./invocation.js";

export interface System {
  /** The value of `PATH`. */
  readonly searchPath: string;
  readonly cwd: string;
  isFile(file: string): boolean;
  read(file: string): string;
}

const EXTENSIONS = [".com", ".exe", ".bat", ".cmd"];
const BATCH_FILE = /\.(bat|cmd)$/i;
/** The last line of a launcher: a quoted path from the launcher's own folder, then all arguments. */
const LAUNCH = /"(?:%dp0%|%~dp0)([^"%]+)"\s+%\*/i;
/** Yarn's launcher calls a second one. */
const MOST_LAUNCHERS = 3;

export class BatchFileError extends Error {}

function find(command: string, system: System): string | undefined {
  const onPath = system.searchPath.replaceAll('"', "").split(";").filter(path.isAbsolute);
  const folders = path.basename(command) === command ? onPath : [system.cwd];
  const hasExtension = EXTENSIONS.includes(path.extname(command).toLowerCase());
  const names = hasExtension ? [command] : EXTENSIONS.map((extension) => command + extension);
  const candidates = folders.flatMap((folder) => names.map((name) => path.resolve(folder, name)));
  return candidates.find((file) => system.isFile(file));
}

export function withoutBatchFile({ command, args }: Invocation, system: System): Invocation {
  const found = find(command, system) ?? command;
  if (!BATCH_FILE.test(found) || !system.isFile(found)) return { command: found, args };
  let target = found;
  for (let launchers = 0; BATCH_FILE.test(target); launchers++) {
    const launched = launchers < MOST_LAUNCHERS ? LAUNCH.exec(system.read(target)) : null;
    if (launched === null) {
      const advice = 'Set rizzo.command to ["node", "…\\\\bin\\\\rizzo.js"].';
      throw new BatchFileError(`${found} is a batch file, which needs a shell. ${advice}`);
    }
    target = path.join(path.dirname(target), launched[1]);
  }
  const beside = path.join(path.dirname(found), "node.exe");
  const node = system.isFile(beside) ? beside : (find("node.exe", system) ?? "node");
  return { command: node, args: [target, ...args] };
}
