/** Finds a target's compiler and emulator. What is missing is named, with its Debian package. */
import type { CommandLine } from "../command-line.js";
import { MissingTool } from "../driver/build-error.js";
import { type Compiler, findCompiler } from "../driver/compiler.js";
import { type TargetName, targetOf } from "./table.js";
import type { Launch, Tool } from "./target.js";

export async function requireTool(target: TargetName | undefined, tool: Tool): Promise<Compiler> {
  for (const command of tool.commands) {
    const found = await findCompiler(command);
    if (found) return found;
  }
  throw new MissingTool(target, tool.commands[0], tool.debianPackage);
}

/** Gives nothing if the machine has no compiler of its own, or not the one that was requested. */
export function findCompilerFor(
  target: TargetName | undefined,
  requested?: string,
): Promise<Compiler | undefined> {
  const { compiler } = targetOf({ target });
  return compiler && requested === undefined
    ? requireTool(target, compiler)
    : findCompiler(requested);
}

/** What a failed build's log shows to be missing, if anything. */
export function missingPart(target: TargetName | undefined, log: string): MissingTool | undefined {
  const part = targetOf({ target }).compilerParts.find(({ complaint }) => complaint.test(log));
  return part && new MissingTool(target, part.name, part.debianPackage);
}

/** Gives the process that runs an executable. */
export type Launcher = (executable: string, line: CommandLine) => Launch;

export const launchDirectly: Launcher = (command, line) => ({ command, ...line });

export async function findLauncher(target: TargetName | undefined): Promise<Launcher> {
  const { runner } = targetOf({ target });
  if (!runner) return launchDirectly;
  const tool = runner.tool ? (await requireTool(target, runner.tool)).path : process.execPath;
  await runner.prepare?.(tool);
  return (executable, line) => runner.launch(tool, executable, line);
}
