/** A traced executable, read as it runs. It waits whenever its trace is not being read. */
import { execa } from "execa";
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { closeSync, constants, openSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { formatScript, type EventScript } from "../../src/events/script.js";

export interface NativeEnd {
  /** The exit status, or else the signal or the limit that ended the process. */
  readonly status: number | string;
  /** Bytes. */
  readonly stdout: string;
  readonly stderr: string;
}

/** A process that passes either is killed. */
export interface NativeLimits {
  readonly milliseconds: number;
  /** Of its trace and its two streams together. */
  readonly bytes: number;
}

export interface NativeInputs {
  readonly executable: string;
  readonly script: EventScript;
  readonly limits?: NativeLimits;
}

export interface NativeRun {
  /** Gives nothing after the trace's last whole line. */
  nextLine(): Promise<string | undefined>;
  /** Settles once the trace has been read to its end. */
  readonly ended: Promise<NativeEnd>;
}

/** Holds a process to its limits. */
class Watchdog {
  /** The limit that was passed. */
  verdict?: string;
  private bytes = 0;

  constructor(
    private readonly child: ChildProcess,
    private readonly limits?: NativeLimits,
  ) {
    if (!limits) return;
    const timer = setTimeout(() => this.stop("too long a run"), limits.milliseconds).unref();
    child.once("exit", () => clearTimeout(timer));
  }

  count(chunk: string): string {
    this.bytes += chunk.length;
    if (this.limits && this.bytes > this.limits.bytes) this.stop("too much output");
    return chunk;
  }

  private stop(verdict: string): void {
    if (this.child.kill("SIGKILL")) this.verdict ??= verdict;
  }
}

async function* linesOf(stream: Readable, watchdog: Watchdog): AsyncGenerator<string, undefined> {
  let unfinished = "";
  for await (const chunk of stream.setEncoding("utf8") as AsyncIterable<string>) {
    const lines = watchdog.count(chunk).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
}

function collect(
  stream: Readable | null,
  encoding: BufferEncoding,
  watchdog: Watchdog,
): () => string {
  let text = "";
  stream?.setEncoding(encoding).on("data", (chunk: string) => (text += watchdog.count(chunk)));
  return () => text;
}

async function runInFolder<T>(
  folder: string,
  { executable, script, limits }: NativeInputs,
  use: (run: NativeRun) => Promise<T>,
): Promise<T> {
  const scriptPath = join(folder, "run.events");
  const tracePath = join(folder, "trace");
  await writeFile(scriptPath, formatScript(script));
  // Node's own pipes are sockets, which a process cannot open by name.
  await execa("mkfifo", [tracePath]);
  const trace = new Socket({
    fd: openSync(tracePath, constants.O_RDONLY | constants.O_NONBLOCK),
    writable: false,
  });
  // The child holds a writing end from its start, so the trace ends exactly when the child does.
  const writingEnd = openSync(tracePath, constants.O_WRONLY);
  const child = spawn(executable, ["--events", scriptPath, "--trace", tracePath], {
    stdio: ["ignore", "pipe", "pipe", writingEnd],
  });
  closeSync(writingEnd);

  const watchdog = new Watchdog(child, limits);
  const stdout = collect(child.stdout, "latin1", watchdog);
  const stderr = collect(child.stderr, "utf8", watchdog);
  const ended = once(child, "close").then(
    ([code, signal]): NativeEnd => {
      return { status: code ?? watchdog.verdict ?? signal, stdout: stdout(), stderr: stderr() };
    },
    (error: Error): NativeEnd => ({ status: "no start", stdout: "", stderr: error.message }),
  );
  const lines = linesOf(trace, watchdog);
  try {
    return await use({ nextLine: async () => (await lines.next()).value, ended });
  } finally {
    child.kill("SIGKILL");
    trace.destroy();
    await ended;
  }
}

/** The process and its files are gone when this returns. */
export async function withNativeRun<T>(
  inputs: NativeInputs,
  use: (run: NativeRun) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "rizzo-diff-"));
  try {
    return await runInFolder(folder, inputs, use);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
