/** The debugger's front: a prompt with history and completion, or a script from a pipe. */
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { Debugger, type Subject } from "../../interp/debugger/index.js";
import { Transcoder } from "../../src/events/encoding.js";
import type { EventScript } from "../../src/events/script.js";
import { print } from "../host/print.js";
import { chooseSeed } from "../host/seed.js";
import { machineMemoryBudget } from "../host/limits.js";
import { Features } from "../world/features/index.js";

const PROMPT = "(rizzo) ";
const HISTORY_SIZE = 1000;

/** The program's output and the debugger's, which always starts on a line of its own. */
class Screen {
  private pending = "";
  private isInLine = false;

  write(bytes: string, port?: number): void {
    this.pending += port === undefined ? bytes : `[to port ${port}] ${bytes}`;
  }

  flush(): void {
    if (this.pending === "") return;
    print(Buffer.from(this.pending, "latin1"));
    this.isInLine = !this.pending.endsWith("\n");
    this.pending = "";
  }

  show(lines: readonly string[]): void {
    this.flush();
    print((this.isInLine ? "\n" : "") + lines.map((line) => `${line}\n`).join(""));
    this.isInLine = false;
  }
}

/** A file of commands may have been saved with a byte-order mark. */
async function* cleanBytesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const transcoder = new Transcoder();
  for await (const chunk of chunks) {
    yield Buffer.from(transcoder.convert(chunk.toString("latin1"), false), "latin1");
  }
  yield Buffer.from(transcoder.convert("", true), "latin1");
}

export async function debugInTerminal(
  subject: Subject,
  script: EventScript | undefined,
  given: { readonly seed?: bigint; readonly arguments?: readonly string[] },
): Promise<void> {
  const screen = new Screen();
  const isInteractive = process.stdin.isTTY && process.stdout.isTTY;
  let isRunning = false;
  let isInterrupted = false;
  const real = new Features({ arguments: given.arguments ?? [] });
  const session = new Debugger(subject, {
    script,
    seed: chooseSeed(given.seed, script),
    real,
    // The checkpoints need room as well.
    memoryBudget: machineMemoryBudget() / 3,
    write: (bytes, port) => screen.write(bytes, port),
    async isInterrupted() {
      screen.flush();
      await setImmediate();
      return isInterrupted;
    },
  });

  const commands = process.stdin.isTTY ? process.stdin : Readable.from(cleanBytesOf(process.stdin));
  const input = createInterface({
    input: commands,
    output: isInteractive ? process.stdout : undefined,
    prompt: PROMPT,
    historySize: HISTORY_SIZE,
    removeHistoryDuplicates: true,
    completer: (line: string) => session.complete(line),
  });
  let isClosed = false;
  input.on("close", () => (isClosed = true));
  input.on("SIGINT", () => {
    isInterrupted = true;
    if (isRunning) return;
    input.write(null, { ctrl: true, name: "e" });
    input.write(null, { ctrl: true, name: "u" });
  });
  const prompt = (): void => {
    if (isInteractive && !isClosed) input.prompt();
  };

  if (isInteractive) {
    screen.show(["`help` lists the commands, Tab completes, and Enter repeats a move."]);
  }
  screen.show(session.describeStop());
  prompt();
  let repeated = "";
  for await (const typed of input) {
    if (!isInteractive && typed.trim() !== "") screen.show([PROMPT + typed]);
    const line = isInteractive && typed.trim() === "" ? repeated : typed;
    [isRunning, isInterrupted] = [true, false];
    const reply = await session.execute(line);
    isRunning = false;
    screen.show(reply.lines);
    if (reply.quits) break;
    repeated = reply.repeats ? line : "";
    prompt();
  }
  if (isInteractive && isClosed) print("\n");
  input.close();
  commands.destroy();
  // A pipe that is still open would keep the process waiting after `quit`.
  process.stdin.destroy();
  await real.stop();
}
