/** Finds the declaration that a C compiler or a linker complains of. */
import { CompileError } from "../../src/support/diagnostics/diagnostic.js";
import type { Outside } from "../../src/ir/outside.js";
import { BuildError } from "../driver/build-error.js";
import { PLACE_MARK, placesOf } from "./wrappers.js";

const ERROR = /\berror: (.*?)(?: \[-W.*\])?$/m;
const MARK = new RegExp(`${PLACE_MARK}(\\d+):`, "g");
/** As GNU ld, lld and Apple's linker say it. */
const UNDEFINED = /undefined (?:reference to [`'‘]|symbol: )(\w+)|"_(\w+)", referenced from/;

/** A log without its first line, the command, and its last, the status. */
function reportIn(log: string): string {
  return log.trimEnd().split("\n").slice(1, -1).join("\n").trim();
}

/** An error in a header follows the mark that includes it. One in a macro comes before its use. */
export function wrapperFailure(log: string, outside: Outside): Error {
  const report = reportIn(log);
  const error = ERROR.exec(report);
  const marks = [...report.matchAll(MARK)];
  const lineStart = report.lastIndexOf("\n", error?.index) + 1;
  const mark = marks.find(({ index }) => index >= lineStart) ?? marks.at(-1);
  if (error === null || mark === undefined) return fileFailure(log, "the `@extern` declarations");
  const isInHeader = !report.startsWith(PLACE_MARK, lineStart);
  return new CompileError(
    placesOf(outside)[Number(mark[1])].span,
    `the C compiler refuses this declaration: ${error[1]}`,
    isInHeader
      ? `it stopped at ${report.slice(lineStart, error.index).replace(/:[ a-z]*$/, "")}`
      : "the header must be found, and must declare the name with types that fit",
  );
}

export function fileFailure(log: string, what: string): Error {
  const lines = reportIn(log).split("\n");
  const first = lines.find((line) => /error: |cannot find|multiple def/.test(line)) ?? lines[0];
  return new BuildError(`the C compiler could not build ${what}: ${first}`);
}

export function linkFailure(log: string, outside: Outside): Error {
  const found = UNDEFINED.exec(log);
  if (found === null) return fileFailure(log, "the program with its C");
  const name = found[1] ?? found[2];
  const message = `no C file or library defines \`${name}\``;
  const place = placesOf(outside).find(
    (each) => ("symbol" in each ? each.symbol : each.closer) === name,
  );
  if (place === undefined) return new BuildError(message);
  const hint = "name its C file beside the sources, or its library with -l";
  return new CompileError(place.span, message, hint);
}
