import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/events/limits.js";
import { BACK_ENDS, commandOf, scratchPath, start, type BackEnd } from "./back-ends.js";
import { Process, shellWords } from "./process.js";

const hasProc = existsSync("/proc/self/stat");

/** User and system time, in hundredths of a second. */
function cpuTicks(pid?: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, "latin1").split(") ")[1].split(" ");
  return Number(fields[11]) + Number(fields[12]);
}

/** Node joins a child to us with sockets, so a shell makes the pipes. */
async function startBetweenPipes(backEnd: BackEnd, program: string) {
  return new Process(["sh", "-c", `cat | ${shellWords(await commandOf(backEnd, program))} | cat`]);
}

describe.each(BACK_ENDS)("pipes on %s", (backEnd) => {
  test("lines keep their bytes, however they are split across reads", async () => {
    const echo = await startBetweenPipes(backEnd, "echo");
    await echo.exchange("one\r\ntw", "one\n");
    await echo.exchange("o\n\0\xff\xc3", "two\n");
    await echo.exchange("\xa9\nthree\r", "\xa9\n");
    expect(await echo.finish("\n\nlast")).toEqual({
      status: 0,
      stdout: "ready\none\ntwo\n\0\xff\xc3\xa9\nthree\n\nlast\n",
      stderr: "",
    });
  });

  test("many lines all arrive, in order", async () => {
    const lines = Array.from({ length: 50_000 }, (_, index) => `line ${index}\n`).join("");
    const { stdout } = await (await start(backEnd, "echo")).finish(lines);
    expect(stdout === `ready\n${lines}`).toBe(true);
  });

  test("the longest line passes, and a longer one is a runtime error", async () => {
    const longest = "x".repeat(LIMITS.maxLineBytes);
    const ending = await (await start(backEnd, "echo")).finish(`${longest}\r\n${longest}x\n`);
    expect(ending.stderr).toMatch(/echo.rizz:\d+:\d+: runtime error: a line .* than 16 MiB/);
    expect([ending.status, ending.stdout.length]).toEqual([1, "ready\n\n".length + longest.length]);
  });

  test("keys come before their line, even when split across reads", async () => {
    const program = await startBetweenPipes(backEnd, "keys-and-lines");
    await program.exchange("a\x1b[", "<a>");
    await program.exchange("A\xe2\x82", "<ArrowUp>");
    await program.exchange("\xac\x1b[1;", "\xac>");
    await program.exchange("5C\t\r", "<Enter>");
    await program.exchange("\n\x1b", "<Escape>");
    expect((await program.finish("\xff\x7f")).stdout.trimEnd().split("\n")).toEqual([
      ...["ready", "<a>", "<ArrowUp>", "<\xe2\x82\xac>", "<Tab>", "<Enter>"],
      "[a\x1b[A\xe2\x82\xac\x1b[1;5C\t]",
      ...["<Escape>", "<\xff>", "<Backspace>", "[\x1b\xff\x7f]"],
    ]);
  });

  test("a program without console or keyboard leaves its input for the next", async () => {
    const ticker = shellWords(await commandOf(backEnd, "ticker"));
    const { stdout } = await new Process(["sh", "-c", `${ticker}; cat`]).finish("kept\n");
    expect(stdout).toBe("0\n5\n10\n15\nkept\n");
  });

  test.each(["</dev/null", "<&-"])("clocks run on with input %s", async (redirection) => {
    const command = shellWords(await commandOf(backEnd, "clocks"));
    const clocks = new Process(["sh", "-c", `exec ${command} ${redirection}`]);
    await clocks.stdout.until("b 50\n");
    expect(await clocks.kill("SIGTERM")).toMatchObject({ status: "SIGTERM", stderr: "" });
  });

  test("a file can be the input, and `head` can end the output", async () => {
    const path = scratchPath();
    writeFileSync(path, "line\n".repeat(100_000));
    const echo = `${shellWords(await commandOf(backEnd, "echo"))} <${shellWords([path])}`;
    const pipeline = `{ ${echo}; echo "status $?" >&2; } | head -n 2`;
    expect(await new Process(["sh", "-c", pipeline]).finish()).toEqual({
      status: 0,
      stdout: "ready\nline\n",
      stderr: "status 141\n",
    });
  });

  test("a closed output ends the program quietly", async () => {
    const clocks = await start(backEnd, "clocks");
    await clocks.stdout.until("b 10\n");
    clocks.child.stdout.destroy();
    expect(await clocks.ended).toMatchObject({ status: 141, stderr: "" });
  });

  test.runIf(existsSync("/dev/full"))("a full disk is reported", async () => {
    const command = shellWords(await commandOf(backEnd, "ticker"));
    expect(await new Process(["sh", "-c", `${command} >/dev/full`]).finish()).toMatchObject({
      status: 2,
      stderr: "rizzo: error: cannot write the output: no space left on device\n",
    });
  });

  test("with its output unread, a program stops reading but can still be ended", async () => {
    const echo = await start(backEnd, "echo");
    await echo.stdout.until("ready");
    echo.child.stdout.pause();
    const megabyte = `${"x".repeat(1023)}\n`.repeat(1024);
    for (let count = 0; count < 8; count++) echo.send(megabyte);
    // There is no event to wait for; a slow machine cannot make this fail.
    await sleep(300);
    expect(echo.child.stdin.writableLength).toBeGreaterThan(4 * megabyte.length);
    echo.child.once("exit", () => echo.child.stdout.resume());
    expect((await echo.kill("SIGTERM")).status).toBe("SIGTERM");
  });

  test.runIf(hasProc)("an idle program uses no CPU", async () => {
    const echo = await start(backEnd, "echo");
    await echo.exchange("awake\n", "awake");
    const before = cpuTicks(echo.child.pid);
    await sleep(500);
    expect(cpuTicks(echo.child.pid) - before).toBeLessThan(5);
  });

  test("clocks that cannot keep up skip no tick and do not starve the console", async () => {
    const program = await start(backEnd, "overworked");
    await program.stdout.until("(2, ");
    await program.exchange("heard\n", "heard");
    const { stdout } = await program.kill("SIGTERM");
    const times = [...stdout.matchAll(/\((\d+),/g)].map((match) => Number(match[1]));
    expect(times).toEqual([...times.keys()]);
  });

  test("a flood of lines does not starve the clocks", async () => {
    const clocks = await start(backEnd, "clocks");
    const flood = () => clocks.send("flood\n".repeat(20_000));
    clocks.child.stdin.on("drain", flood);
    flood();
    await clocks.stdout.until("b 100\n");
    expect((await clocks.kill("SIGTERM")).stdout).toMatch(/flood[^]*b 100\n/);
  });
});
