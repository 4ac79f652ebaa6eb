import { formatPlace } from "../support/diagnostics/diagnostic.js";
import type { RuntimeError } from "./trace.js";

/** The line that a run prints for its error, without a line ending. */
export function formatRuntimeError({ place, message }: RuntimeError): string {
  return `${formatPlace(place)}: runtime error: ${message}`;
}

/** The errors that depend on the size of a back end's stack or memory, not on the program alone. */
export function isExhaustion(error: RuntimeError | null | undefined): boolean {
  return error?.message === "stack overflow" || error?.message === "out of memory";
}
