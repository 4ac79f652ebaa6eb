import { execa } from "execa";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND_PATH, scratchFolder } from "../../verify/testing/scratch-folder.js";

const [UNTIDY, TIDY] = ["let  a=1", "let a = 1\n"];

test("--check lists what a search of the folder then rewrites", async () => {
  const skipped = { ".git/a.rizz": UNTIDY, "node_modules/a.rizz": UNTIDY, "a.txt": UNTIDY };
  const { rizzo, read } = scratchFolder({ "a.rizz": TIDY, "b/c/d.rizz": UNTIDY, ...skipped });
  expect(await rizzo("fmt --check .")).toMatchObject({ exitCode: 1, stdout: "b/c/d.rizz\n" });
  expect(read("b/c/d.rizz")).toBe(UNTIDY);
  expect(await rizzo("fmt .")).toMatchObject({ exitCode: 0, stdout: "", stderr: "" });
  expect(read("b/c/d.rizz")).toBe(TIDY);
  for (const name of Object.keys(skipped)) expect(read(name)).toBe(UNTIDY);
  expect(await rizzo("fmt --check .")).toMatchObject({ exitCode: 0, stdout: "" });
});

test("a file that fails is left alone, and the others are formatted", async () => {
  const latin = Buffer.from('let  a="\xe9"', "latin1");
  const files = { "bad.rizz": "let  a=(", "latin.rizz": latin, "z.rizz": UNTIDY };
  const { rizzo, read, path } = scratchFolder(files);
  const { exitCode, stderr } = await rizzo("fmt gone.rizz .");
  expect(stderr).toMatch(/cannot read gone.rizz[^]*bad.rizz:1:9: error[^]*latin.rizz:1:9: error/);
  expect(exitCode).toBe(2);
  expect([read("bad.rizz"), read("z.rizz")]).toEqual([files["bad.rizz"], TIDY]);
  expect(fs.readFileSync(join(path, "latin.rizz"))).toEqual(latin);
});

test("a file keeps its encoding, its mark and its line ends", async () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
  const savers = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\uFEFF${text}`),
    utf16,
    (text) => utf16(text).swap16(),
  ];
  const { rizzo, write } = scratchFolder();
  const paths = savers.map((save, index) => write(`${index}.rizz`, save('// é\r\nlet a="😀"')));
  expect((await rizzo("fmt .")).exitCode).toBe(0);
  expect(paths.map((path) => fs.readFileSync(path))).toEqual(
    savers.map((save) => save('// é\r\nlet a = "😀"\r\n')),
  );
});

test("a file keeps its permissions and its links", async () => {
  const { rizzo, read, write, path } = scratchFolder();
  const [soft, hard] = [join(path, "soft.rizz"), join(path, "hard.rizz")];
  fs.chmodSync(write("a.rizz", UNTIDY), 0o751);
  fs.symlinkSync("a.rizz", soft);
  fs.linkSync(write("b.rizz", `${UNTIDY}\n\n\n\n`), hard);
  expect((await rizzo("fmt soft.rizz hard.rizz")).exitCode).toBe(0);
  expect([read("a.rizz"), read("b.rizz")]).toEqual([TIDY, TIDY]);
  expect(fs.lstatSync(soft).isSymbolicLink()).toBe(true);
  expect(fs.statSync(soft).mode & 0o777).toBe(0o751);
});

test("a write that fails part of the way leaves the file and nothing else", async () => {
  const text = `let a=[${"1,".repeat(2000)}1]`;
  const { read, write, path } = scratchFolder({ "a.rizz": text });
  fs.linkSync(write("b.rizz", text), join(path, "c.rizz"));
  const limited = ["-c", 'ulimit -f 1 && exec "$@"', "sh", process.execPath, COMMAND_PATH];
  const result = await execa("sh", [...limited, "fmt", "."], { cwd: path, reject: false });
  expect(result.stderr).toMatch(/cannot write a.rizz[^]*cannot write c.rizz/);
  expect(result.exitCode).toBe(2);
  expect(fs.readdirSync(path).map(read)).toEqual([text, text, text]);
});

test("standard input is formatted to standard output", async () => {
  const result = await scratchFolder().rizzo("fmt /dev/stdin", { input: UNTIDY });
  expect(result).toMatchObject({ exitCode: 0, stdout: TIDY });
});
