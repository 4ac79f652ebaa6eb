/** The command's own output. Node opens a stream on first use, which a quiet run is spared. */
import { EXIT_STATUS, describeError, usageFailure } from "./failure.js";

type OnError = (error: NodeJS.ErrnoException) => void;

function write(stream: NodeJS.WriteStream, text: string | Uint8Array, onError: OnError): void {
  stream.off("error", onError).on("error", onError).write(text);
}

/** A reader that has seen enough, such as `head`, is no failure. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE") return;
  printError(`${usageFailure(`cannot write the output: ${describeError(error)}`).message}\n`);
  process.exit(EXIT_STATUS.usage);
}

function onErrorOutputError(): void {
  // There is nowhere left to report it.
}

export function print(text: string | Uint8Array): void {
  write(process.stdout, text, onOutputError);
}

export function printError(text: string): void {
  write(process.stderr, text, onErrorOutputError);
}
