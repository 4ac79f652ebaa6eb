import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { activate } from "./extension.js";

const folder = mkdtempSync(join(tmpdir(), "rizzo-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const SETTINGS = {
  command: [process.execPath, resolve("../../bin/rizzo.js")],
  include: ["my lib"],
};
const commands = new Map();
const servers = [];
const tasks = [];
const debugging = {};

vi.mock("vscode", () => ({
  commands: { registerCommand: (name, action) => commands.set(name, action) },
  workspace: {
    isTrusted: true,
    // A workspace may have no folder.
    workspaceFolders: [],
    textDocuments: [],
    getConfiguration: () => ({ get: (name) => SETTINGS[name] }),
    getWorkspaceFolder: () => undefined,
    onDidChangeConfiguration: () => undefined,
    onDidGrantWorkspaceTrust: () => undefined,
  },
  tasks: { executeTask: (task) => tasks.push(task) },
  debug: {
    registerDebugConfigurationProvider: (_, provider) => Object.assign(debugging, provider),
    registerDebugAdapterDescriptorFactory: (_, factory) => Object.assign(debugging, factory),
    activeDebugSession: { customRequest: (...request) => request },
  },
  DebugAdapterExecutable: Array,
  TaskScope: {},
  ProcessExecution: Array,
  Task: Array,
}));

vi.mock("vscode-languageclient/node", () => ({
  LanguageClient: class {
    constructor(_id, _name, server) {
      servers.push(server);
    }
    start() {}
    isRunning() {}
  },
}));

test("the server and a program start from the settings, with each path as one argument", async () => {
  await activate({ subscriptions: [] });
  expect(servers[0].args.slice(1)).toEqual(["lsp", "-I=my lib"]);

  const fsPath = join(folder, `it's "a" $(name); é.rizz`);
  mkdirSync(join(folder, "my lib"));
  writeFileSync(join(folder, "my lib", "text.rizz"), 'let text = "hello"');
  writeFileSync(fsPath, "fun entry _ = console_out_signal (const text)");
  await commands.get("rizzo.run")({ scheme: "file", fsPath });
  const [command, args, options] = tasks[0].at(-1);
  expect(execFileSync(command, args, { ...options, encoding: "utf8" })).toBe("hello\n");
});

test("debugging starts the adapter from the settings, on the open file by default", async () => {
  await activate({ subscriptions: [] });
  expect(debugging.createDebugAdapterDescriptor()[1].slice(1)).toEqual(["dap", "-I=my lib"]);
  const complete = (given) =>
    debugging.resolveDebugConfiguration({ uri: { fsPath: folder } }, given);
  expect(complete({})).toMatchObject({ type: "rizzo", program: "${file}", cwd: folder });
  expect(complete({ program: "app.rizz" }).program).toBe("app.rizz");
  expect(commands.get("rizzo.stepEvent")()[0]).toBe("stepEvent");
});
