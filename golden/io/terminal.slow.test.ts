import { describe, expect, test } from "vitest";
import { bytesToText, textToBytes } from "../../src/support/values/bytes.js";
import { BACK_ENDS, commandOf, hasCompiler, hasTool, type BackEnd } from "./back-ends.js";
import { Process, shellWords } from "./process.js";

const hasScript = await hasTool("script", /util-linux/, "the tests on a pseudo-terminal");
const HIDE_CURSOR = "\x1b[?25l";
const SHOW_CURSOR = "\x1b[?25h";

/** Runs the program on a pseudo-terminal, under a shell that reports the terminal's modes. */
async function startOnTerminal(backEnd: BackEnd, program: string) {
  const command = ["sh", "-c", 'echo "pid $$"; exec "$@"', "sh"];
  command.push(...(await commandOf(backEnd, program)));
  const modes = 'echo "modes $(stty -g)"';
  const shell = `trap : INT; ${modes}; ${shellWords(command)}; echo "status $?"; ${modes}`;
  const terminal = new Process(["script", "-qec", shell, "/dev/null"], { SHELL: "/bin/sh" });
  await terminal.stdout.until(/ready>?\r\n/);
  return terminal;
}

/** Checks that the terminal is as it was, and gives the status and what the program showed. */
async function endOf(terminal: Process) {
  const { stdout } = await terminal.ended;
  const parts = /^modes (\S+)\r\npid \d+\r\n([^]*)status (\d+)\r\nmodes (\S+)/.exec(stdout);
  if (parts === null) throw new Error(`unexpected output: ${JSON.stringify(stdout)}`);
  expect(parts[4]).toBe(parts[1]);
  return { shown: parts[2].replaceAll("\r\n", "\n"), status: Number(parts[3]) };
}

describe.runIf(hasScript).each(BACK_ENDS)("a terminal on %s", (backEnd) => {
  test("keys arrive at once and are not echoed", async () => {
    const terminal = await startOnTerminal(backEnd, "keys");
    await terminal.exchange("a\x1bO", "<a>");
    await terminal.exchange("B\r\x1b", "<Escape>");
    terminal.send("q");
    expect(await endOf(terminal)).toEqual({
      shown: `${HIDE_CURSOR}<ready>\n<a>\n<ArrowDown>\n<Enter>\n<Escape>\n<q>\n${SHOW_CURSOR}`,
      status: 0,
    });
  });

  test("with the console too, keys are echoed and edit the line", async () => {
    const terminal = await startOnTerminal(backEnd, "keys-and-lines");
    terminal.send("a\xc3\xa9\x7f\x1b[D\rb\x04");
    expect(await endOf(terminal)).toEqual({
      shown:
        "ready\na<a>\n\xc3\xa9<\xc3\xa9>\n\b \b<Backspace>\n<ArrowLeft>\n\n<Enter>\n[a]\nb<b>\n[b]\n",
      status: 0,
    });
  });

  test("Backspace erases a whole character, and an unfinished sequence times out", async () => {
    const terminal = await startOnTerminal(backEnd, "keys-and-lines");
    await terminal.exchange(textToBytes("a日e\u0301\x7f\x7f\x1bO"), "<O>");
    terminal.send("A\x04");
    expect(bytesToText((await endOf(terminal)).shown)).toContain(
      "\n\b \b<Backspace>\n\b \b\b \b<Backspace>\n<Escape>\nO<O>\nA<A>\n[aOA]\n",
    );
  });

  test("with the console alone, the terminal edits the line", async () => {
    const terminal = await startOnTerminal(backEnd, "echo");
    await terminal.exchange("ax\x7fb\r", "\nab\r\n");
    terminal.send("\x04");
    expect((await endOf(terminal)).status).toBe(0);
  });
});

const WAYS_TO_RUN: readonly BackEnd[] = hasCompiler ? [...BACK_ENDS, "run"] : BACK_ENDS;

describe.runIf(hasScript).each(WAYS_TO_RUN)("%s restores the terminal", (backEnd) => {
  async function expectRestored(terminal: Process, status: number) {
    const ending = await endOf(terminal);
    expect(ending.shown).toContain(SHOW_CURSOR);
    expect(ending.status).toBe(status);
  }

  test.each([
    ["a runtime error", "!", 1],
    ["Ctrl-C", "\x03", 130],
  ])("on %s", async (_, keys, status) => {
    const terminal = await startOnTerminal(backEnd, "keys");
    terminal.send(keys);
    await expectRestored(terminal, status);
  });

  test("on Ctrl-C in a step that never ends", async () => {
    const terminal = await startOnTerminal(backEnd, "keys");
    await terminal.exchange("a~", "<a>");
    terminal.send("\x03");
    await expectRestored(terminal, 130);
  });

  test("on SIGTERM", async () => {
    const terminal = await startOnTerminal(backEnd, "keys");
    process.kill(Number(/pid (\d+)/.exec(terminal.stdout.text)?.[1]), "SIGTERM");
    await expectRestored(terminal, 143);
  });
});
