/** Running another process in this one's place. */
import { spawn, type ChildProcess, type StdioOptions } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants as fileConstants } from "node:fs";
import { EXIT_STATUS, describeError, failure } from "./failure.js";
import { statOf } from "./files.js";
import { printError } from "./print.js";
import {
  dieOf,
  ENDING_SIGNALS,
  HAS_JOB_CONTROL,
  IGNORES_HANG_UP,
  statusOf,
  stopDespite,
} from "./signals.js";

/** How long Ctrl-Z waits for a child that does not stop. */
const STOP_WAIT_MS = 1000;

interface Surroundings {
  readonly env: NodeJS.ProcessEnv;
  /** Those in the environment, which may name descriptors as arguments do. */
  readonly options: readonly string[];
  /** Asks the child to end, without ending this process. */
  readonly stop?: AbortSignal;
}

/** The standard streams, and any descriptor that an argument names, as a shell's `<(…)` does. */
function inheritedStreams(args: readonly string[]): StdioOptions {
  const streams: (number | "ignore")[] = [0, 1, 2];
  for (const argument of args) {
    const named = /(?:^|=|^-[Io])(\/(?:dev|proc\/self)\/fd\/(\d+))$/.exec(argument);
    if (!named || !statOf(named[1])) continue;
    const descriptor = Number(named[2]);
    while (streams.length < descriptor) streams.push("ignore");
    streams[descriptor] = descriptor;
  }
  return streams;
}

/** A shell stops a loop or script only if it sees that the signal ended this process too. */
function endBySignal(signal: NodeJS.Signals): number {
  if (signal === "SIGINT" || signal === "SIGTERM" || signal === "SIGHUP") {
    dieOf(signal);
  } else if (signal !== "SIGPIPE") {
    printError(`rizzo: error: the program was ended by ${signal}\n`);
  }
  return statusOf(signal);
}

/** Node starts a child with no signal ignored, so a shell in between ignores SIGHUP for it. */
function start(path: string, args: readonly string[], given?: Surroundings): ChildProcess {
  const options = {
    stdio: inheritedStreams([...args, ...(given?.options ?? [])]),
    env: given?.env,
  };
  if (!IGNORES_HANG_UP) return spawn(path, args, options);
  accessSync(path, fileConstants.X_OK);
  return spawn("/bin/sh", ["-c", 'trap "" HUP; exec "$0" "$@"', path, ...args], options);
}

/**
 * The shell takes the terminal as soon as this process stops, so on Ctrl-Z it waits until the child
 * has given the terminal back and stopped, which SIGCHLD tells. Returns what ends this.
 */
function stopAfter(child: ChildProcess): () => void {
  let waiting: NodeJS.Timeout | undefined;
  let childJustChanged = false;

  function stop(): void {
    clearTimeout(waiting);
    waiting = undefined;
    stopDespite(onStop, process.pid);
    child.kill("SIGCONT");
  }

  function onStop(): void {
    child.kill("SIGTSTP");
    // Signals that are pending together come in any order.
    waiting ??= setTimeout(stop, childJustChanged ? 0 : STOP_WAIT_MS);
  }

  function onChildChange(): void {
    childJustChanged = true;
    setImmediate(() => (childJustChanged = false));
    if (waiting) stop();
  }

  process.on("SIGTSTP", onStop).on("SIGCHLD", onChildChange);
  return () => {
    clearTimeout(waiting);
    process.off("SIGTSTP", onStop).off("SIGCHLD", onChildChange);
  };
}

async function accompany(child: ChildProcess, stop?: AbortSignal): Promise<ChildProcess> {
  const passOn = (signal: NodeJS.Signals): void => void (HAS_JOB_CONTROL && child.kill(signal));
  for (const signal of ENDING_SIGNALS) process.on(signal, passOn);
  stop?.addEventListener("abort", () => child.kill("SIGTERM"));
  const stopWatching = HAS_JOB_CONTROL ? stopAfter(child) : undefined;
  try {
    await once(child, "exit");
    return child;
  } finally {
    stopWatching?.();
    for (const signal of ENDING_SIGNALS) process.off(signal, passOn);
  }
}

/** Passes signals on to the child, and gives its exit status. */
export async function runInForeground(
  path: string,
  args: readonly string[],
  given?: Surroundings,
): Promise<number> {
  let child: ChildProcess;
  try {
    child = await accompany(start(path, args, given), given?.stop);
  } catch (error) {
    throw failure(EXIT_STATUS.error, `cannot start ${path}: ${describeError(error)}`);
  }
  if (given?.stop?.aborted && child.signalCode === "SIGTERM") return EXIT_STATUS.success;
  return child.signalCode ? endBySignal(child.signalCode) : (child.exitCode ?? EXIT_STATUS.error);
}
