/** Running another process in this one's place. */
import { spawn, type StdioOptions } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { EXIT_STATUS, describeError, failure } from "./failure.js";
import { statOf } from "./files.js";
import { printError } from "./print.js";

const PASSED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const SIGNAL_STATUS_BASE = 128;

/** The standard streams, and any descriptor that an argument names, as a shell's `<(…)` does. */
function inheritedStreams(args: readonly string[]): StdioOptions {
  const streams: (number | "ignore")[] = [0, 1, 2];
  for (const argument of args) {
    const named = /(?:^|=)(\/(?:dev|proc\/self)\/fd\/(\d+))$/.exec(argument);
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
    process.kill(process.pid, signal);
  } else if (signal !== "SIGPIPE") {
    printError(`rizzo: error: the program was ended by ${signal}\n`);
  }
  return SIGNAL_STATUS_BASE + constants.signals[signal];
}

/** Passes signals on to the child, and gives its exit status. */
export async function runInForeground(path: string, args: readonly string[]): Promise<number> {
  const child = spawn(path, args, { stdio: inheritedStreams(args) });
  const passOn = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of PASSED_SIGNALS) process.on(signal, passOn);
  try {
    await once(child, "exit");
  } catch (error) {
    throw failure(EXIT_STATUS.error, `cannot start ${path}: ${describeError(error)}`);
  } finally {
    for (const signal of PASSED_SIGNALS) process.off(signal, passOn);
  }
  return child.signalCode ? endBySignal(child.signalCode) : (child.exitCode ?? EXIT_STATUS.error);
}
