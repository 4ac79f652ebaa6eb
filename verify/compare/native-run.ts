/** Runs an executable on a script. A traced one waits whenever its trace is not being read. */
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { commandLineOf } from "../../cbackend/command-line.js";
import { type Launcher, launchDirectly } from "../../cbackend/targets/tools.js";
import { formatScript, type EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { parseCensus, type Census } from "./census.js";
import { openTracePipe } from "./trace-pipe.js";

export interface NativeEnd {
  /** The exit status, or else the signal or the limit that ended the process. */
  readonly status: number | string;
  /** Bytes. */
  readonly stdout: string;
  readonly stderr: string;
  readonly census?: Census;
}

/** A process that passes either is killed. */
export interface NativeLimits {
  readonly milliseconds: number;
  /** Of its trace and its two streams together. */
  readonly bytes: number;
}

export interface NativeInputs {
  readonly program: Program;
  readonly executable: string;
  readonly launcher?: Launcher;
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

interface Started {
  readonly child: ChildProcess;
  readonly watchdog: Watchdog;
  readonly ended: Promise<NativeEnd>;
}

const SCRIPT_FILE = "run.events";

/** The folder is gone when this returns. */
async function inFolderWith<T>(
  script: EventScript,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "rizzo-diff-"));
  try {
    await writeFile(join(folder, SCRIPT_FILE), formatScript(script));
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function start(
  folder: string,
  { program, executable, launcher = launchDirectly, script, limits }: NativeInputs,
  moreOptions: readonly string[] = [],
  traceEnd?: number,
): Started {
  const censusPath = join(folder, "census");
  const options = ["--events", join(folder, SCRIPT_FILE), "--census", censusPath, ...moreOptions];
  const line = commandLineOf(program, options, script.arguments);
  const { command, args, env } = launcher(executable, line);
  const child = spawn(command, args, {
    env,
    stdio: ["ignore", "pipe", "pipe", traceEnd ?? "ignore"],
  });
  const watchdog = new Watchdog(child, limits);
  const stdout = collect(child.stdout, "latin1", watchdog);
  const stderr = collect(child.stderr, "utf8", watchdog);
  const ended = once(child, "close").then(
    async ([code, signal]): Promise<NativeEnd> => ({
      status: code ?? watchdog.verdict ?? signal,
      stdout: stdout(),
      stderr: stderr(),
      census: await readFile(censusPath, "latin1").then(parseCensus, () => undefined),
    }),
    (error: Error): NativeEnd => ({ status: "no start", stdout: "", stderr: error.message }),
  );
  return { child, watchdog, ended };
}

async function runTraced<T>(
  folder: string,
  inputs: NativeInputs,
  use: (run: NativeRun) => Promise<T>,
): Promise<T> {
  const pipe = await openTracePipe(folder);
  const { child, watchdog, ended } = start(folder, inputs, ["--trace", pipe.path], pipe.descriptor);
  pipe.follow(ended);

  const lines = linesOf(pipe.stream, watchdog);
  try {
    return await use({ nextLine: async () => (await lines.next()).value, ended });
  } finally {
    child.kill("SIGKILL");
    pipe.stream.destroy();
    await ended;
  }
}

/** The process and its files are gone when this returns. */
export function withNativeRun<T>(
  inputs: NativeInputs,
  use: (run: NativeRun) => Promise<T>,
): Promise<T> {
  return inFolderWith(inputs.script, (folder) => runTraced(folder, inputs, use));
}

export function runUntraced(inputs: NativeInputs): Promise<NativeEnd> {
  return inFolderWith(inputs.script, (folder) => start(folder, inputs).ended);
}

/** A process that was killed may leave half a line, which is dropped. */
export function runRecording(inputs: NativeInputs): Promise<NativeEnd & { recording: string }> {
  return inFolderWith(inputs.script, async (folder) => {
    const path = join(folder, "recording");
    const end = await start(folder, inputs, ["--record", path]).ended;
    const text = await readFile(path, "utf8").catch(() => "");
    return { ...end, recording: text.slice(0, text.lastIndexOf("\n") + 1) };
  });
}
