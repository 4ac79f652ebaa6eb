import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BACK_ENDS, commandOf, scratchPath } from "./back-ends.js";
import { Process, shellWords } from "./process.js";

function folderWith(files: Record<string, string | Buffer>) {
  const folder = scratchPath();
  fs.mkdirSync(folder);
  const at = (name: string) => join(folder, name);
  for (const [name, bytes] of Object.entries(files)) fs.writeFileSync(at(name), bytes);
  return at;
}

const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe.each(BACK_ENDS)("std/file and std/process on %s", (backEnd) => {
  async function command(...args: string[]) {
    return [...(await commandOf(backEnd, "files")), ...(backEnd === "sim" ? ["--"] : []), ...args];
  }

  async function linesOf(...args: string[]) {
    const { stdout, stderr, status } = await new Process(await command(...args)).finish();
    expect([stderr, status]).toEqual(["", 0]);
    return stdout.trimEnd().split("\n");
  }

  test("each call gives a result, and a write keeps links and the mode", async () => {
    const at = folderWith({ target: "old", wide: utf16("\ufeffa\r\nb\rc"), huge: "" });
    fs.chmodSync(at("target"), 0o751);
    fs.symlinkSync("target", at("link"));
    fs.symlinkSync("made", at("dangling"));
    fs.truncateSync(at("huge"), 64 * 1024 * 1024 + 1);
    execFileSync("mkfifo", [at("pipe")]);
    expect(await linesOf("calls", at(""))).toEqual([
      ...["[()]", "[()]", '["newer"]', '["er"]', "EINVAL", "[()]", '["a\\nb\\nc"]'],
      ...["[()]", "[()]", "[true]", "[(Regular, 5)]"],
      ...["ENOTEMPTY", "EISDIR", "ENXIO", "EFBIG", "ENOENT", "EINVAL", "[()]"],
      '[["dangling", "link", "made", "pipe", "sub", "target"]]',
    ]);
    expect(fs.statSync(at("target")).mode & 0o777).toBe(0o751);
    expect(fs.readdirSync(at("sub"))).toEqual(["é"]);
  });

  test("a write that fails halfway leaves the old file, and nothing else", async () => {
    const at = folderWith({ target: "old" });
    const limited = `ulimit -f 8; exec ${shellWords(await command("write", at("target")))}`;
    expect((await new Process(["sh", "-c", limited]).finish()).stdout).toBe("EFBIG\n");
    expect(fs.readFileSync(at("target"), "utf8")).toBe("old");
    expect(fs.readdirSync(at(""))).toEqual(["target"]);
  });

  test("lines end in any way, also between two reads, and have a limit", async () => {
    const long = "x".repeat(32 * 1024 - 2);
    const at = folderWith({
      wide: utf16(`\ufeff${long}\r\nb\r\rc\nlast`),
      endless: "x".repeat(16 * 1024 * 1024 + 1),
      raw: "a\r\nb",
    });
    const reads = [long, "b", "", "c", "last"].map((line) => `Read("${line}")`);
    expect(await linesOf("lines", at("wide"))).toEqual(["open", ...reads, "Ended"]);
    expect((await linesOf("lines", at("endless")))[1]).toContain("EMSGSIZE");
    expect(await linesOf("bytes", at("raw"))).toEqual(["open", 'Read("a\\r\\nb")', "Ended"]);
  });

  test("following survives truncation and rotation", async () => {
    const at = folderWith({ log: utf16("\ufeffskipped\n") });
    const follower = new Process(await command("follow", at("log")));
    await follower.stdout.until("open");
    fs.appendFileSync(at("log"), utf16("one\ntw"));
    await follower.stdout.until("one");
    fs.appendFileSync(at("log"), utf16("o\n"));
    await follower.stdout.until("two");
    const regrown = "longer than all that the file held before";
    fs.writeFileSync(at("log"), `${regrown}\n`);
    await follower.stdout.until(regrown);
    fs.renameSync(at("log"), at("log.1"));
    fs.appendFileSync(at("log.1"), "late");
    fs.writeFileSync(at("log"), "fresh\n");
    await follower.stdout.until("fresh");
    expect((await follower.kill("SIGTERM")).stdout.trimEnd().split("\n")).toEqual([
      ...["open", 'Read("one")', 'Read("two")', "Restarted", `Read("${regrown}")`],
      ...['Read("late")', "Restarted", 'Read("fresh")'],
    ]);
  });

  test("a child's arguments stay text, and its output and status are events", async () => {
    const script = 'printf "%s|" "$@"; echo bad >&2; exit 3';
    const events = await linesOf("run", "sh", "-c", script, "sh", "$HOME; *", "");
    expect(events.pop()).toBe("Exited(3)");
    expect(events.sort()).toEqual(['ErrorOutput("bad")', 'Output("$HOME; *||")']);
    expect(await linesOf("run", scratchPath())).toEqual(["ENOENT"]);
  });

  test("a child that is stopped or dropped ends, even if it ignores SIGTERM", async () => {
    const script = "echo $$; exec sleep 600";
    expect((await linesOf("stop", "sh", "-c", script))[1]).toBe("Killed(15)");
    const [output] = await linesOf("drop", "sh", "-c", `trap "" TERM; ${script}`);
    expect(() => process.kill(Number(/\d+/.exec(output)![0]), 0)).toThrow("ESRCH");
  });
});
