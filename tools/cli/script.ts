import type { Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import { parseScript, type EventScript } from "../../src/events/script.js";
import { decodeSource } from "../../src/support/source.js";
import { EXIT_STATUS } from "../host/failure.js";
import { readBytes } from "../host/files.js";
import { printDiagnostics, reportingErrors } from "../host/report.js";

/** A script that cannot be used gives status 2, as it does in a built executable. */
export function readScript(path: string): EventScript {
  const source = reportingErrors([], () => decodeSource(path, readBytes(path)), EXIT_STATUS.usage);
  const warn = (warning: Diagnostic): void => printDiagnostics([warning], [source]);
  return reportingErrors([source], () => parseScript(source, warn), EXIT_STATUS.usage);
}
