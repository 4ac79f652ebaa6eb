/** Starts `rizzo lsp` for Rizzo files, and runs or debugs the file in the editor. */
import { readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { registerDebugging } from "./debugging.js";
import { type Invocation, invocationOf, type Settings } from "./invocation.js";
import { BatchFileError, withoutBatchFile } from "./windows.js";

const LANGUAGE = "rizzo";

let client: LanguageClient | undefined;
/** Starting and stopping take turns, so that quick changes of a setting leave one server. */
let restarts = Promise.resolve();

function settings(): Settings {
  const section = vscode.workspace.getConfiguration("rizzo");
  return { command: section.get("command", []), include: section.get("include", []) };
}

function projectFolder(): string | undefined {
  return vscode.workspace.workspaceFolders?.at(0)?.uri.fsPath;
}

function spawnable(invocation: Invocation, cwd = process.cwd()): Invocation {
  if (process.platform !== "win32") return invocation;
  return withoutBatchFile(invocation, {
    searchPath: process.env.PATH ?? "",
    cwd,
    isFile(file) {
      try {
        return statSync(file).isFile();
      } catch {
        return false;
      }
    },
    read: (file) => readFileSync(file, "utf8"),
  });
}

async function stopServer(): Promise<void> {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) await stopping.dispose();
}

async function startServer(invocation: Invocation): Promise<void> {
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE }));
  // A relative command must not be looked for in a folder that is not trusted.
  const cwd = vscode.workspace.isTrusted ? projectFolder() : __dirname;
  const { command, args } = spawnable(invocation, cwd);
  client = new LanguageClient(
    "rizzo",
    "Rizzo",
    { command, args, options: { cwd } },
    { documentSelector },
  );
  await client.start();
}

function restartServer(): Promise<void> {
  const invocation = invocationOf(settings(), "lsp");
  restarts = restarts
    .then(stopServer)
    .then(() => startServer(invocation))
    .catch((error: unknown) => {
      const advice =
        error instanceof BatchFileError
          ? error.message
          : "Install Rizzo, or say where it is in the setting rizzo.command.";
      void vscode.window.showErrorMessage(`Cannot start ${invocation.command}. ${advice}`);
    });
  return restarts;
}

async function runFile(uri = vscode.window.activeTextEditor?.document.uri): Promise<void> {
  if (uri?.scheme !== "file") {
    void vscode.window.showErrorMessage("Save the program as a .rizz file to run it.");
    return;
  }
  for (const document of vscode.workspace.textDocuments) {
    const needsSaving =
      document.languageId === LANGUAGE && document.isDirty && !document.isUntitled;
    if (needsSaving && !(await document.save())) return;
  }
  // A process task has no shell, but VS Code expands `${…}` in its arguments.
  if (uri.fsPath.includes("${")) {
    void vscode.window.showErrorMessage("VS Code cannot pass on a path with ${ in it.");
    return;
  }
  const cwd = projectFolder() ?? dirname(uri.fsPath);
  const { command, args } = spawnable(invocationOf(settings(), "run", uri.fsPath), cwd);
  const execution = new vscode.ProcessExecution(command, args, { cwd });
  const scope = vscode.workspace.getWorkspaceFolder(uri) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "process" }, scope, "run", "Rizzo", execution);
  task.presentationOptions = { focus: true, clear: true };
  await vscode.tasks.executeTask(task);
}

export function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand("rizzo.run", runFile),
    vscode.commands.registerCommand("rizzo.restart", restartServer),
    ...registerDebugging(() => {
      const cwd = projectFolder();
      return { ...spawnable(invocationOf(settings(), "dap"), cwd), cwd };
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restartServer),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("rizzo")) void restartServer();
    }),
  );
  return restartServer();
}

export function deactivate(): Promise<void> {
  return restarts.then(stopServer);
}
