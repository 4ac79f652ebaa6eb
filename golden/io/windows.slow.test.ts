/** Live runs of Windows programs on Wine. `npm run test:targets` has the scripted ones. */
import { execa } from "execa";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findLauncher } from "../../cbackend/index.js";
import { memo } from "../../src/support/memo.js";
import { hasTool, pathHere, scratchPath } from "./back-ends.js";
import { closing, dial } from "./loopback.js";
import { portOf } from "./net-servers.js";
import { Process, Transcript } from "./process.js";

const TESTS = "the live runs on Windows";
const hasTools =
  (await hasTool("x86_64-w64-mingw32-gcc", /GCC/, TESTS)) && (await hasTool("wine", /wine/, TESTS));

const executables = new Map<string, Promise<string>>();

function executableOf(source: string) {
  return memo(executables, source, async () => {
    const path = `${scratchPath()}.exe`;
    const line = ["build", pathHere(source), "--target", "windows", "-o", path];
    await execa(process.execPath, [pathHere("../../bin/rizzo.js"), ...line]);
    return path;
  });
}

async function start(source: string, args: string[] = [], more: NodeJS.ProcessEnv = {}) {
  const launcher = await findLauncher("windows");
  const line = launcher(await executableOf(source), { args, env: { ...process.env, ...more } });
  return new Process([line.command, ...line.args], line.env);
}

const text = (bytes: string) => Buffer.from(bytes, "latin1").toString();

async function linesOfFiles(...args: string[]) {
  const { stdout, stderr, status } = await (await start("programs/files.rizz", args)).finish();
  expect([stderr, status]).toEqual(["", 0]);
  return text(stdout).trimEnd().split("\n");
}

function newFolder(...parts: string[]) {
  const folder = join(scratchPath(), ...parts);
  fs.mkdirSync(folder, { recursive: true });
  return (name: string) => join(folder, name);
}

describe.runIf(hasTools)("Windows, on Wine", () => {
  const AWKWARD = ["a b", 'ü"日本\\', "", "*", '\\\\" %PATH%'];

  test("arguments and variables are UTF-8 in any locale, and an overflow is an error", async () => {
    const env = { LC_ALL: "C", GREETING: "€", RIZZO_OPTIONS: "--seed 1" };
    const { stdout, stderr, status } = await (
      await start("programs/overflow.rizz", AWKWARD, env)
    ).finish();
    const words = AWKWARD.map((word) => JSON.stringify(word)).join(", ");
    expect(text(stdout)).toBe(`([${words}], Some("€"), None, 0.30000000000000004)\n`);
    expect(stderr).toMatch(/^\S+overflow.rizz:4:5: runtime error: stack overflow\n$/);
    expect(status).toBe(1);
  });

  test("each call on files gives a result, beyond 260 characters too", async () => {
    const at = newFolder("日本".repeat(30), "x".repeat(220));
    fs.writeFileSync(at("target"), "old");
    fs.writeFileSync(at("link"), "replaced");
    fs.writeFileSync(at("wide"), Buffer.from("\ufeffa\r\nb\rc", "utf16le"));
    fs.writeFileSync(at("huge"), "");
    fs.truncateSync(at("huge"), 64 * 1024 * 1024 + 1);
    expect(await linesOfFiles("calls", at(""))).toEqual([
      ...["[()]", "[()]", '["new"]', '["er"]', "EINVAL", "[()]", '["a\\nb\\nc"]'],
      ...["[()]", "[()]", "[false]", "[(Regular, 3)]"],
      ...["ENOTEMPTY", "EISDIR", "ENOENT", "EFBIG", "ENOENT", "EINVAL", "[()]"],
      '[["dangling", "link", "sub", "target"]]',
    ]);
    expect(fs.readdirSync(at("sub"))).toEqual(["é"]);
    expect(await linesOfFiles("lines", "NUL")).toEqual(["ENXIO"]);
    expect(await linesOfFiles("write", "NUL")).toEqual(["ENXIO"]);
  });

  test("following survives rotation", async () => {
    const at = newFolder();
    fs.writeFileSync(at("log"), "skipped\n");
    const follower = await start("programs/files.rizz", ["follow", at("log")]);
    await follower.stdout.until("open");
    fs.appendFileSync(at("log"), "one\r\n");
    await follower.stdout.until("one");
    fs.renameSync(at("log"), at("log.1"));
    fs.writeFileSync(at("log"), "fresh\n");
    await follower.stdout.until("fresh");
    expect(await follower.kill("SIGINT")).toEqual({
      stdout: 'open\nRead("one")\nRestarted\nRead("fresh")\n',
      stderr: "",
      status: 130,
    });
  });

  test("a child's arguments stay text, it can be stopped, and a batch file is refused", async () => {
    const self = await executableOf("programs/files.rizz");
    const at = newFolder();
    fs.writeFileSync(at("run.bat"), "echo unsafe\r\n");
    const [output, ...rest] = await linesOfFiles(
      "run",
      await executableOf("programs/overflow.rizz"),
      ...AWKWARD,
    );
    const printed = [output, ...rest].find((line) => line.startsWith("Output("))!;
    expect(JSON.parse(printed.slice(7, -1))).toContain(
      AWKWARD.map((word) => JSON.stringify(word)).join(", "),
    );
    expect(rest.at(-1)).toBe("Exited(1)");
    expect(await linesOfFiles("stop", self, "follow", at("run.bat"))).toEqual([
      'Output("open")',
      "Killed(15)",
    ]);
    expect(await linesOfFiles("run", at("run.bat"))).toEqual(["ENOEXEC"]);
    expect(await linesOfFiles("run", "absent")).toEqual(["ENOENT"]);
  });

  test("the chat passes lines on, and its recording is whole after Ctrl-C", async () => {
    const chat = "../../examples/chat.rizz";
    const recording = scratchPath();
    const server = await start(chat, ["0"], { RIZZO_OPTIONS: `--record "${recording}"` });
    const port = await portOf(server);
    const [speaker, hearer] = [await dial(port), await dial(port)];
    await server.stdout.until("2 in the room");
    speaker.write("hello\r\n");
    await new Transcript(hearer).until("hello\n");
    await Promise.all([speaker, hearer].map((client) => closing(client.end())));
    await server.stdout.until("0 in the room");
    const { stdout, stderr } = await server.kill("SIGINT");
    expect(stderr).toBe("");
    const replay = [pathHere("../../bin/rizzo.js"), "sim", pathHere(chat), "--events", recording];
    expect((await execa(process.execPath, replay)).stdout).toBe(stdout.trimEnd());
  });
});
