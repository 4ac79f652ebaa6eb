/** For tests only: the front end over the real `stdlib/`. */
import { readdirSync, readFileSync } from "node:fs";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../support/diagnostics/render.js";
import { decodeSource, type SourceFile } from "../support/source.js";
import { type CheckedLibrary, type CheckedProgram, checkLibrary, checkProgram } from "./check.js";
import type { TypedProgram } from "./typed.js";

const STDLIB = new URL("../../stdlib/", import.meta.url);
const BUILTINS = "builtins.rizz";

let cached: CheckedLibrary | undefined;

export function standardLibrary(): CheckedLibrary {
  if (cached !== undefined) return cached;
  const read = (name: string): SourceFile =>
    decodeSource(`stdlib/${name}`, readFileSync(new URL(name, STDLIB)));
  const names = readdirSync(STDLIB).filter((name) => name.endsWith(".rizz") && name !== BUILTINS);
  const builtins = read(BUILTINS);
  const files = names.sort().map(read);
  const { library, diagnostics } = checkLibrary(builtins, files);
  if (library === undefined) throw failure(diagnostics, [builtins, ...files]);
  cached = library;
  return library;
}

export function checkText(text: string, path = "test.rizz"): CheckedProgram {
  return checkProgram([{ path, text }], standardLibrary(), { needsEntry: false });
}

/** Throws if the text has an error. It needs no `entry`. */
export function typedProgram(text: string, path = "test.rizz"): TypedProgram {
  const { program, diagnostics } = checkText(text, path);
  if (program === undefined) throw failure(diagnostics, [{ path, text }]);
  return program;
}

function failure(diagnostics: readonly Diagnostic[], sources: readonly SourceFile[]): Error {
  return new Error(
    diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, sources)).join("\n"),
  );
}
