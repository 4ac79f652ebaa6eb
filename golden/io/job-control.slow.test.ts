import { execa } from "execa";
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import {
  BACK_ENDS,
  commandOf,
  hasCompiler,
  hasTool,
  pathHere,
  scratchPath,
  type BackEnd,
} from "./back-ends.js";
import { Process, shellWords } from "./process.js";

const hasScript = await hasTool("script", /util-linux/, "the tests of job control");
const WAYS_TO_RUN: readonly BackEnd[] = hasCompiler ? [...BACK_ENDS, "run"] : BACK_ENDS;
const HIDE_CURSOR = "\x1b[?25l";
const SHOW_CURSOR = "\x1b[?25h";
const PATIENTLY = { timeout: 20_000 };

/** An interactive shell on a pseudo-terminal, in which the command has become ready. */
async function startInShell(command: string) {
  const shell = new Process(["script", "-qec", "bash --norc -i", "/dev/null"], {
    SHELL: "/bin/sh",
    HISTFILE: "/dev/null",
  });
  await shell.exchange(`${Buffer.from(command).toString("latin1")}\n`, "ready");
  return shell;
}

/** Gives what was shown from the typing to the reply. */
async function type(shell: Process, keys: string, reply: string) {
  shell.stdout.text = "";
  await shell.exchange(keys, reply);
  return shell.stdout.text;
}

describe.runIf(hasScript).each(WAYS_TO_RUN)("a job of %s", (backEnd) => {
  const wordsOf = async (program: string) => shellWords(await commandOf(backEnd, program));

  test("gives the terminal back before the shell takes it", async () => {
    const shell = await startInShell(await wordsOf("keys"));
    for (let round = 0; round < 12; round++) {
      expect((await type(shell, "\x1a", "Stopped")).split("Stopped")[0]).toContain(SHOW_CURSOR);
      await type(shell, "fg\n", HIDE_CURSOR);
      await type(shell, "a", "<a>");
    }
  });

  test("gets keys again after SIGSTOP and `fg`", async () => {
    const shell = await startInShell(
      `sh -c 'echo "job $$"; exec "$@"' sh ${await wordsOf("keys")}`,
    );
    process.kill(-Number(/job (\d+)/.exec(shell.stdout.text)?.[1]), "SIGSTOP");
    await shell.stdout.until("Stopped");
    await type(shell, "fg\n", HIDE_CURSOR);
    expect(await type(shell, "a", "<a>")).toMatch(/^<a>/);
  });

  test("passes Ctrl-C to the script that started it", async () => {
    const script = shellWords(["bash", "-c", `${await wordsOf("keys")}; exit 7`]);
    const shell = await startInShell(script);
    await type(shell, "\x03", SHOW_CURSOR);
    await shell.exchange('echo "status $?"\n', /status \d+\r/);
    expect(shell.stdout.text).toContain("status 130");
  });

  test("ends quietly when its terminal is closed", async () => {
    const path = scratchPath();
    const log = shellWords([path]);
    const script = `trap : HUP; ${await wordsOf("echo")} 2>${log}; echo "status $?" >>${log}`;
    await (await startInShell(`exec ${shellWords(["bash", "-c", script])}`)).kill("SIGKILL");
    await vi.waitFor(() => expect(readFileSync(path, "utf8")).toContain("status"), PATIENTLY);
    expect(readFileSync(path, "utf8")).toMatch(/^status (0|129)\n$/);
  });

  test("survives SIGHUP under nohup", async () => {
    const echo = new Process(["setsid", "nohup", ...(await commandOf(backEnd, "echo"))]);
    await echo.stdout.until("ready");
    process.kill(-Number(echo.child.pid), "SIGHUP");
    await echo.exchange("a\n", "a\n");
    expect(await echo.finish("b\n")).toEqual({ status: 0, stdout: "ready\na\nb\n", stderr: "" });
  });
});

test.runIf(existsSync("/proc/self/fdinfo")).each([
  ["a pipe", "cat |", "SIGKILL"],
  ["a socket", "", "SIGTERM"],
])("sim leaves %s blocking when a signal ends it", async (_, feeder, signal) => {
  const sim = `sh -c 'echo "pid $$"; exec "$@"' sh ${shellWords(await commandOf("sim", "echo"))}`;
  const shell = new Process(["sh", "-c", `${feeder} (${sim}; grep flags /proc/self/fdinfo/0)`]);
  await shell.exchange("a\n", "ready\na\n");
  process.kill(Number(/pid (\d+)/.exec(shell.stdout.text)?.[1]), signal);
  await shell.stdout.until(/flags:\s+\d+\n/);
  const { stdout } = await shell.finish();
  expect(stdout).toMatch(/flags:\s+0[02]?\n/);
});

test.runIf(hasCompiler && process.platform === "linux")(
  "an executable waits for input that `poll` refuses",
  async () => {
    const library = scratchPath().replace(" ", "-");
    await execa("cc", ["-shared", "-fPIC", "-o", library, pathHere("refusing-poll.c")]);
    const clocks = new Process(await commandOf("build", "clocks"), { LD_PRELOAD: library });
    // A read that does not wait for input first would hold the clocks up.
    await clocks.stdout.until("b 20\n");
    await clocks.exchange("hello\n", "hello");
    expect((await clocks.kill("SIGTERM")).status).toBe("SIGTERM");
  },
);
