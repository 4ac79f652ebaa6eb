/** Formats files on the disk. One that fails stays as it was, and does not stop the others. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { printable } from "../../src/support/diagnostics/render.js";
import { decodeText } from "../driver/driver.js";
import { Rejection } from "../driver/errors.js";
import { SOURCE_EXTENSION, withoutRepeats } from "../driver/file-system.js";
import { accessing, EXIT_STATUS, failureOf, usageFailure } from "../host/failure.js";
import { descriptorNamedBy, disk } from "../host/files.js";
import { isStream } from "../host/outputs.js";
import { print, printError } from "../host/print.js";
import { formatSource } from "./index.js";
import { rewriteFile } from "./rewrite.js";
import { encodeLike } from "./saved.js";

/** Links are not followed, so a search stays inside its folder. */
function sourcesBelow(folder: string): string[] {
  return accessing("read", folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return sourcesBelow(path);
      return entry.isFile() && entry.name.endsWith(SOURCE_EXTENSION) ? [path] : [];
    });
}

function sourcesNamedBy(path: string): string[] {
  if (!disk.isFolder(path)) return [path];
  const found = sourcesBelow(path);
  if (found.length === 0) throw usageFailure(`there is no ${SOURCE_EXTENSION} file in ${path}`);
  return found;
}

/** Gives the step that writes or reports, which gives the exit status. */
function prepare(path: string, onlyChecks: boolean): () => number {
  const original = disk.read(path);
  const source = decodeText({ path, bytes: original });
  const formatted = formatSource(source);
  if ("errors" in formatted) throw new Rejection(formatted.errors, [source]);
  const isChanged = formatted.text !== source.text;
  return () => {
    if (onlyChecks) {
      if (isChanged) print(`${printable(path)}\n`);
      return isChanged ? EXIT_STATUS.error : EXIT_STATUS.success;
    }
    if (descriptorNamedBy(path) !== undefined || isStream(path)) print(formatted.text);
    else if (isChanged) {
      const contents = encodeLike(path, original, formatted.text);
      accessing("write", path, () => rewriteFile(path, original, contents));
    }
    return EXIT_STATUS.success;
  };
}

/** Gives the worst exit status. */
export function formatFiles(named: readonly string[], onlyChecks: boolean): number {
  const messages: string[] = [];
  let status: number = EXIT_STATUS.success;
  function attempt<Result>(work: () => Result): Result[] {
    try {
      return [work()];
    } catch (error) {
      const failure = failureOf(error);
      if (!failure) throw error;
      messages.push(`${failure.message}\n`);
      status = Math.max(status, failure.status);
      return [];
    }
  }

  const paths = named.flatMap((path) => attempt(() => sourcesNamedBy(path)).flat());
  // Nothing is written or printed before all is laid out, since the command starts again if it
  // needs a larger stack.
  const steps = withoutRepeats(disk, paths).flatMap((path) =>
    attempt(() => prepare(path, onlyChecks)),
  );
  const statuses = steps.flatMap((step) => attempt(step));
  messages.forEach((message) => printError(message));
  return statuses.reduce((worst, each) => Math.max(worst, each), status);
}
