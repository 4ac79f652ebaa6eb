import { execa } from "execa";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BACK_ENDS, type BackEnd, commandOf, hasCompiler, scratchPath } from "./back-ends.js";
import { Process } from "./process.js";

const LONG_NAME = `é "${"x".repeat(70)}`;
const INPUT = `GREETING\n${LONG_NAME}\n`;
const LINES = 'Some(" hi\\n")\nNone\nclosed\n';

async function launch(how: string, options: string[], words: string[] = []) {
  const command = await commandOf(how as BackEnd, "surroundings");
  if (how !== "build") return { command: [...command, ...options, "--", ...words], env: {} };
  const RIZZO_OPTIONS = options.map((word) => `'${word}'`).join(" ");
  return { command: [...command, ...words], env: { RIZZO_OPTIONS } };
}

async function run(how: string, options: string[], words?: string[], input = "", more = {}) {
  const { command, env } = await launch(how, options, words);
  const settings = { input, env: { ...env, ...more }, reject: false, stripFinalNewline: false };
  return execa(command[0], command.slice(1), settings);
}

async function record(how: string, options: string[] = []) {
  const path = scratchPath();
  const words = ["", "--events", "two words"];
  const env = { GREETING: " hi\n" };
  const { stdout } = await run(how, ["--record", path, ...options], words, INPUT, env);
  return { path, stdout };
}

describe.each(BACK_ENDS)("%s", (backEnd) => {
  test("records the results of calls, which either back end replays", async () => {
    const { path, stdout } = await record(backEnd);
    expect(stdout.replace(/\d{13}/, "TIME")).toBe(
      `(["", "--events", "two words"], TIME)\n${LINES}`,
    );
    for (const other of BACK_ENDS) {
      expect((await run(other, ["--events", path], ["ignored"])).stdout).toBe(stdout);
    }
  });

  test.each([
    ["call now -> int 1", "`argument_count -> int`, but the recording has `now -> int`"],
    ["format 2", "`argument_count -> int`, but the recording has no more calls"],
    ["call now 1", ":1:11: error: `call` takes a name"],
    ["format 3", ":1:8: error: this release reads scripts up to `format 2`"],
  ])("stops at the script `%s`", async (text, message) => {
    const path = scratchPath();
    writeFileSync(path, text);
    const { stderr, failed } = await run(backEnd, ["--events", path]);
    expect(stderr).toContain(message);
    expect(failed).toBe(true);
  });

  test("ends though it waits for the console to close again", async () => {
    const [file, ...args] = await commandOf(backEnd, "late-end");
    expect((await execa(file, args, { input: "a" })).stdout).toBe("closed");
  });

  test("does not close the console in the replay of an interrupted run", async () => {
    const path = scratchPath();
    const { command, env } = await launch(backEnd, ["--record", path]);
    const live = new Process(command, env);
    await live.exchange("RIZZO_NO_SUCH_VARIABLE\n", "None\n");
    await live.kill("SIGINT");
    expect((await run(backEnd, ["--events", path])).stdout).toMatch(/\nNone\n$/);
  });
});

test.runIf(hasCompiler)("diff makes the calls once, and records them", async () => {
  const { path, stdout } = await record("diff");
  expect(stdout).toContain("the simulator, the shipped build and the source evaluator");
  expect(readFileSync(path, "utf8").match(/^call now/gm)).toHaveLength(1);
  expect((await run("run", ["--events", path])).stdout).toContain(`)\n${LINES}`);
});

test("the debugger goes back through calls, and makes none again", async () => {
  const { path, stdout } = await record("sim");
  const commands = "continue\nreverse-continue\ncontinue\n";
  const replayed = await run("debug", ["--events", path], [], commands);
  expect(replayed.stdout).toContain(stdout);
  const script = scratchPath();
  writeFileSync(script, "console GREETING\n");
  const real = await run("debug", ["--events", script], ["a"], commands, { GREETING: "hi" });
  expect(real.stdout).toMatch(/\(\["a"\], \d{13}\)\nSome\("hi"\)\nclosed\n/);
  for (const session of [replayed, real]) {
    expect(session.stdout.match(/status 0/g)).toHaveLength(2);
  }
});
