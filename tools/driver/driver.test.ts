import { posix } from "node:path";
import { expect, test } from "vitest";
import { printProgram } from "../../src/ir/print.js";
import { standardLibrary } from "../../src/types/testing.js";
import { Driver } from "./driver.js";
import { InputError } from "./errors.js";
import type { FileSystem } from "./file-system.js";
import { programOfIr, programOfSource } from "./program.js";
import { encodeLibrary } from "./stored-library.js";

const encode = (text: string) => new TextEncoder().encode(text);

const FILES = new Map([
  ["rizzo/dist/library.jsonl", encodeLibrary(standardLibrary())],
  ["app/main.rizz", "fun entry _ = console_out_signal (const (greet 1))"],
  ["app/greet.rizz", '\ufefffun greet _ =\r\n  "from memory"'],
  ["app/notes.txt", "not a source"],
]);

const system: FileSystem = {
  read(path) {
    const text = FILES.get(path);
    if (text === undefined) throw new InputError(`cannot read ${path}`);
    return encode(text);
  },
  isFolder: (path) => system.namesIn(path).length > 0,
  namesIn: (folder) =>
    [...FILES.keys()].filter((path) => posix.dirname(path) === folder).map(system.nameOf),
  identityOf: (path) => (FILES.has(path) ? path : undefined),
  realPathOf: (path) => path,
  join: posix.join,
  nameOf: (path) => posix.basename(path),
};
const driver = new Driver({ system, root: "rizzo" });

function compile(paths: string[]) {
  const contents = paths.map((path) => driver.read(path));
  return programOfSource(driver.check(contents, { needsEntry: true }), { level: 2 }).program;
}

test("a program is found, compiled and read back with no disk", () => {
  const paths = driver.findSources(["app/main.rizz"], ["app"]);
  expect(paths).toEqual(["app/greet.rizz", "app/main.rizz"]);
  const bytes = encode(printProgram(compile(paths), () => true));
  const { program } = programOfIr({ path: "app.rcir", bytes }, {});
  expect(printProgram(program, () => true)).toContain('"from memory"');
});

test("a rejection shows the place and its line", () => {
  expect(() => compile(["app/main.rizz"])).toThrow(/app\/main.rizz:1:42: error[^]*fun entry _/);
});
