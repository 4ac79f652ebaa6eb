import { getSystemErrorMap } from "node:util";
import { MissingTool } from "../../cbackend/driver/build-error.js";
import { InputError, Rejection } from "../driver/errors.js";

export const EXIT_STATUS = { success: 0, error: 1, usage: 2, difference: 3 } as const;

/** Ends the command. Its message is the whole text for standard error. */
export class CommandFailure extends Error {
  readonly status: number;

  constructor(status: number, text: string) {
    super(text);
    this.status = status;
  }
}

/** A failure that has no place in a source file. */
export function failure(status: number, message: string, hint?: string): CommandFailure {
  const hintLine = hint === undefined ? "" : `\n  hint: ${hint}`;
  return new CommandFailure(status, `rizzo: error: ${message}${hintLine}`);
}

export function usageFailure(message: string, hint?: string): CommandFailure {
  return failure(EXIT_STATUS.usage, message, hint);
}

/** Gives nothing for an error that is no fault of the user's. */
export function failureOf(error: unknown): CommandFailure | undefined {
  if (error instanceof InputError || error instanceof MissingTool) {
    return usageFailure(error.message, error.hint);
  }
  if (error instanceof Rejection) return new CommandFailure(EXIT_STATUS.error, error.message);
  return error instanceof CommandFailure ? error : undefined;
}

/** The system's own words for an error, without Node's code and call. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? error.message;
}

/** Runs a file operation, and words its failure as "cannot VERB PATH: reason". */
export function accessing<T>(verb: "read" | "write", path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error) || !("errno" in error)) throw error;
    throw new InputError(`cannot ${verb} ${path}: ${describeError(error)}`);
  }
}
