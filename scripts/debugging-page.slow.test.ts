/** Runs the commands of `docs/debugging.md`. After a deliberate change, `--update` rewrites it. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../interp/debugger/index.js";
import { findCompiler } from "../cbackend/index.js";
import { replayPage } from "./testing.js";
import { packageRoot } from "../cbackend/package-root.js";
import { ECHO, scratchFolder } from "../verify/testing/scratch-folder.js";

const PAGE_PATH = join(packageRoot(), "docs", "debugging.md");
const page = readFileSync(PAGE_PATH, "utf8");
const irExample = /```rcir\n(.*?)```/s.exec(
  readFileSync(join(packageRoot(), "docs", "ir.md"), "utf8"),
)![1];

const hasCompiler = (await findCompiler()) !== undefined;

/** What the prose relies on, whatever an update does to the numbers. */
const FINDINGS = [
  /Hello, Ada/,
  /name\.\d+ is consumed, but this path owns no reference/,
  /use after free/,
  /has count 1, and 2 holders/,
  /name = .*owns none/,
  /Array copies: 1000\n.*\n.*\n.*also held by `seen`/,
  /Array copies: 0/,
];

describe("docs/debugging.md", () => {
  test.skipIf(!hasCompiler)("shows what its commands print", async () => {
    const rewritten = await replayPage(page);
    for (const finding of FINDINGS) expect(rewritten).toMatch(finding);
    await expect(rewritten).toMatchFileSnapshot(PAGE_PATH);
  });

  test("lists every command of the debugger", () => {
    const missing = COMMANDS.filter(
      ({ name }) => !new RegExp(`^\\|.*\`${name}[ \`]`, "m").test(page),
    );
    expect(missing).toEqual([]);
  });
});

describe("a .rcir file", () => {
  test("runs as docs/ir.md says", async () => {
    const result = await scratchFolder({ "a.rcir": irExample }).rizzo("sim a.rcir");
    expect(result).toMatchObject({ exitCode: 2, stderr: "" });
  });

  test.skipIf(!hasCompiler)("is compared on both back ends", async () => {
    const folder = scratchFolder({ "echo.rizz": ECHO });
    folder.write("echo.rcir", (await folder.rizzo("ir echo.rizz --all")).stdout);
    const { stdout } = await folder.rizzo("diff echo.rcir", { input: "a\nb\n" });
    expect(stdout).toContain(
      "The runs agree: native code, the simulator and the shipped build, over 2 steps",
    );
  });

  test("gives the history of a leaked cell when it runs unchecked", async () => {
    const folder = scratchFolder({ "a.rcir": irExample.replace("dec ys.1", "") });
    const { exitCode, stderr } = await folder.rizzo("sim a.rcir --unchecked");
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(
      /leak: cell #0.*History of #0:.*alloc Cons.*reset.*reuse Cons .*a\.rcir:18/s,
    );
  });

  test("names the holder of a cell that was freed too early", async () => {
    const folder = scratchFolder({
      "a.rcir": irExample
        .replace("let ys.1 =", "let a.3 = ctor Cons (0, xs.0)\nlet ys.1 =")
        .replace("dec ys.1", "dec ys.1\ndec a.3"),
    });
    const input = "continue\nback\nwhy #0\n";
    const { stdout } = await folder.rizzo("debug a.rcir --unchecked", { input });
    expect(stdout).toMatch(/#0 \(freed Cons\) is gone, and 1 holder:\n.*an inc is missing/s);
  });

  test.each([
    ["sim a.rcir a.rizz", "takes no other file"],
    ["sim a.rizz --unchecked", "--unchecked is for a .rcir file"],
    ["explain a.rcir", "this command needs source"],
    ["build a.rcir -o a.rcir", "a.rcir"],
  ])("is refused in `%s`", async (line, message) => {
    const folder = scratchFolder({ "a.rcir": irExample, "a.rizz": ECHO });
    expect(await folder.rizzo(line)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(message),
    });
    expect(folder.read("a.rcir")).toBe(irExample);
  });
});
