/** The `rizzo` command. Whatever goes wrong ends here as a message and a status. */
import { isMainThread } from "node:worker_threads";
import { WorldError } from "../../src/events/world.js";
import {
  type CommandFailure,
  EXIT_STATUS,
  describeError,
  failure,
  failureOf,
  usageFailure,
} from "../host/failure.js";
import { parseCommandLine } from "./parser.js";
import { printError } from "../host/print.js";
import { prepareForHangUp } from "../host/signals.js";
import {
  adviceOnStack,
  canEnlargeStack,
  isStackOverflow,
  restartWithLargeStack,
} from "../host/stack.js";

function asFailure(error: unknown): CommandFailure {
  const known = failureOf(error);
  if (known) return known;
  if (error instanceof WorldError) return usageFailure(error.message);
  if (isStackOverflow(error)) {
    const message = "the program is nested too deeply for the stack that this process has";
    return failure(EXIT_STATUS.error, message, adviceOnStack());
  }
  const detail = process.env.RIZZO_BACKTRACE && error instanceof Error ? error.stack : undefined;
  const hint = "this is a fault in Rizzo; RIZZO_BACKTRACE=1 shows where";
  return failure(EXIT_STATUS.error, `internal error: ${detail ?? describeError(error)}`, hint);
}

function report(error: unknown): number {
  const { message, status } = asFailure(error);
  printError(`${message}\n`);
  return status;
}

async function main(): Promise<number> {
  try {
    const work = parseCommandLine(process.argv.slice(2));
    return work ? await work() : EXIT_STATUS.success;
  } catch (error) {
    // Only compiling recurses, and it has read only plain files, so nothing is lost or repeated.
    if (isStackOverflow(error) && canEnlargeStack()) return restartWithLargeStack();
    return report(error);
  }
}

if (isMainThread) prepareForHangUp();
process.on("uncaughtException", (error) => process.exit(report(error)));
// If `main` never settles, Node ends without a word; that must not pass for success.
process.exitCode = EXIT_STATUS.error;
void main().then((status) => (process.exitCode = status));
