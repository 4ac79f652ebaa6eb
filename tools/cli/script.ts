import type { EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { Rejection } from "../driver/errors.js";
import { scriptOfFile } from "../driver/program.js";
import { CommandFailure, EXIT_STATUS } from "../host/failure.js";
import { disk } from "../host/files.js";
import { printError } from "../host/print.js";

/** A script that cannot be used gives status 2, as it does in a built executable. */
export function readScript(path: string, program?: Program): EventScript {
  try {
    const warn = (text: string): void => printError(`${text}\n`);
    return scriptOfFile({ path, bytes: disk.read(path) }, warn, program);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    throw new CommandFailure(EXIT_STATUS.usage, error.message);
  }
}
