import { BuildError, MissingTool } from "../../cbackend/driver/build-error.js";
import { CompileError } from "../../src/support/diagnostics/diagnostic.js";
import { decodeText } from "../driver/driver.js";
import { Rejection } from "../driver/errors.js";
import { EXIT_STATUS, failure } from "./failure.js";
import { disk } from "./files.js";

/** A failed build in the command's words. A complaint about a declaration shows its line. */
export function buildFailure(error: unknown, hint?: string): unknown {
  if (error instanceof MissingTool) return error;
  if (error instanceof BuildError) return failure(EXIT_STATUS.error, error.message, hint);
  if (!(error instanceof CompileError)) return error;
  const path = error.diagnostic.span.file;
  return new Rejection([error.diagnostic], [decodeText({ path, bytes: disk.read(path) })]);
}
