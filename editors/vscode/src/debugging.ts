/** Connects VS Code's debugger to `rizzo dap`. */
import * as vscode from "vscode";
import type { Invocation } from "./invocation.js";

const TYPE = "rizzo";
const INSTRUCTION = { threadId: 1, granularity: "instruction" };

/** The moves that VS Code has no button for. */
const MOVES: Record<string, [request: string, args?: object]> = {
  "rizzo.stepEvent": ["stepEvent"],
  "rizzo.stepBackEvent": ["stepBackEvent"],
  "rizzo.stepInstruction": ["stepIn", INSTRUCTION],
  "rizzo.stepBackInstruction": ["stepBack", INSTRUCTION],
};

/** Without a `launch.json`, F5 gives an empty configuration, which means the open file. */
function complete(
  folder: vscode.WorkspaceFolder | undefined,
  given: Partial<vscode.DebugConfiguration>,
): vscode.DebugConfiguration {
  const defaults = {
    type: TYPE,
    request: "launch",
    name: "Debug the open file",
    program: "${file}",
  };
  return { ...defaults, cwd: folder?.uri.fsPath, ...given };
}

export function registerDebugging(
  adapter: () => Invocation & { cwd: string | undefined },
): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider(TYPE, { resolveDebugConfiguration: complete }),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor() {
        const { command, args, cwd } = adapter();
        return new vscode.DebugAdapterExecutable(command, args, { cwd });
      },
    }),
    ...Object.entries(MOVES).map(([name, [request, args]]) =>
      vscode.commands.registerCommand(name, () =>
        vscode.debug.activeDebugSession?.customRequest(request, args),
      ),
    ),
  ];
}
