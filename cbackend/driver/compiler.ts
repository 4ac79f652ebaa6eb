/** Finding and running the C compiler. Nothing goes through a shell. */
import { execFile } from "node:child_process";
import { constants } from "node:fs";
import { access, realpath, stat } from "node:fs/promises";
import { basename } from "node:path";
import { placesOfCommand, thisSystem } from "./system.js";

const USUAL_NAMES = ["cc", "gcc", "clang"];
/** At a logout, both the shell and the system may send SIGHUP. */
const HANG_UP_RETRIES = 2;

export interface Compiler {
  readonly path: string;
  /** What followed the command, as in `CC="ccache gcc"`. */
  readonly args: readonly string[];
  /** Changes when the compiler does, and is known without running it. */
  readonly identity: string;
}

interface Executable {
  readonly path: string;
  /** The real path, the size and the date. */
  readonly stamp: string;
}

async function executableAt(path: string): Promise<Executable[]> {
  try {
    await access(path, constants.X_OK);
    const file = await stat(path);
    if (!file.isFile()) return [];
    return [{ path, stamp: JSON.stringify([await realpath(path), file.size, file.mtimeMs]) }];
  } catch {
    return [];
  }
}

/** The first is the one that a shell would run. */
async function executablesNamed(command: string): Promise<Executable[]> {
  const found = await Promise.all(placesOfCommand(command, thisSystem()).map(executableAt));
  return found.flat();
}

/**
 * A launcher such as ccache runs a compiler that is among its arguments, or that has the name it
 * was called by and comes later in `PATH`. So every program that a word can name is in the identity.
 */
async function lookUp(command: string, args: readonly string[]): Promise<Compiler | undefined> {
  const [first] = await executablesNamed(command);
  if (!first) return undefined;
  const names = [command, ...args].flatMap((word) => [word, basename(word)]);
  const programs = await Promise.all([...new Set(names)].map(executablesNamed));
  const stamps = new Set(programs.flat().map(({ stamp }) => stamp));
  return { path: first.path, args, identity: JSON.stringify([first.path, args, ...stamps]) };
}

/** A compiler that is named, here or by `$CC`, is the only one tried. */
export async function findCompiler(requested?: string): Promise<Compiler | undefined> {
  const named = requested ?? (process.env.CC?.trim() || undefined);
  if (named !== undefined) {
    const [command, ...args] = named.trim().split(/\s+/);
    return (await lookUp(named, [])) ?? lookUp(command, args);
  }
  for (const name of USUAL_NAMES) {
    const compiler = await lookUp(name, []);
    if (compiler) return compiler;
  }
  return undefined;
}

export interface CompilerRun {
  readonly succeeded: boolean;
  /** The command, what it wrote, and how it ended. */
  readonly log: string;
}

export function runCompiler(
  compiler: Compiler,
  args: readonly string[],
  scratchFolder: string,
  retries = HANG_UP_RETRIES,
): Promise<CompilerRun> {
  const allArgs = [...compiler.args, ...args];
  const temporary = { TMPDIR: scratchFolder, TMP: scratchFolder, TEMP: scratchFolder };
  const options = { env: { ...process.env, ...temporary }, maxBuffer: Infinity };
  return new Promise((settle) => {
    const child = execFile(compiler.path, allArgs, options, (error, stdout, stderr) => {
      // A hang-up that this process outlived, as under `nohup`, must not end its build.
      if (error?.signal === "SIGHUP" && retries > 0) {
        return settle(runCompiler(compiler, args, scratchFolder, retries - 1));
      }
      const command = JSON.stringify([compiler.path, ...allArgs]);
      const ending = `Ended with ${error?.signal ?? error?.code ?? 0}`;
      settle({ succeeded: error === null, log: `${command}\n${stdout}${stderr}\n${ending}\n` });
    });
    child.stdin?.end();
  });
}
