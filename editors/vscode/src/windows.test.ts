import { expect, test } from "vitest";
import { withoutBatchFile } from "./windows.js";

const FILES = {
  "C:\\npm\\rizzo": "#!/bin/sh",
  "C:\\npm\\rizzo.cmd": 'IF EXIST "%dp0%\\node.exe" ()\r\n"%_prog%"  "%dp0%\\lib\\rizzo.js" %*\r\n',
  "C:\\work\\yarn.cmd": '@"%~dp0\\..\\npm\\rizzo.cmd"   %*',
  "C:\\work\\own.bat": "echo hello",
  "C:\\work\\rizzo.exe": "",
  "C:\\Program Files\\node.exe": "",
};
const system = {
  searchPath: '.;C:\\npm;"C:\\Program Files"',
  cwd: "C:\\work",
  isFile: (file) => file in FILES,
  read: (file) => FILES[file],
};
const args = ["run", "C:\\a & b\\%PATH%^.rizz"];
const node = "C:\\Program Files\\node.exe";

test.each(["rizzo", "rizzo.cmd", "C:\\npm\\rizzo", ".\\yarn"])(
  "%s runs with no shell",
  (command) => {
    const expected = { command: node, args: ["C:\\npm\\lib\\rizzo.js", ...args] };
    expect(withoutBatchFile({ command, args }, system)).toEqual(expected);
  },
);

test("an executable runs as it is, and a batch file that is no launcher is refused", () => {
  expect(withoutBatchFile({ command: "node", args }, system)).toEqual({ command: node, args });
  expect(() => withoutBatchFile({ command: ".\\own", args }, system)).toThrow("rizzo.command");
});
