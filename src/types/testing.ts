/** For tests only: the front end over the real `stdlib/`. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../support/diagnostics/render.js";
import { decodeSource, type SourceFile } from "../support/source.js";
import { type CheckedLibrary, type CheckedProgram, checkLibrary, checkProgram } from "./check.js";
import { createFinder, moduleNamesAmong, type ModuleStore } from "./modules/finder.js";
import type { ModuleFile, ModuleFinder } from "./modules/graph.js";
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

const inPackage = (path: string): string => resolve(fileURLToPath(STDLIB), "..", path);

const PACKAGE_FILES: ModuleStore = {
  beside: (file, relative) => join(file, "..", relative),
  identityOf: (path) => (existsSync(inPackage(path)) ? inPackage(path) : undefined),
  namesIn: (folder) => (existsSync(inPackage(folder)) ? readdirSync(inPackage(folder)) : undefined),
  read: (path) => decodeSource(path, readFileSync(inPackage(path))),
};

function standardModule(name: string): [string, ModuleFile] {
  const path = `stdlib/std/${name}.rizz`;
  return [name, { path, identity: path, isLibrary: true, read: () => PACKAGE_FILES.read(path) }];
}

/** Finds the real modules of the library. Other paths start at the root of the package. */
export function moduleFinder(store = PACKAGE_FILES): ModuleFinder {
  const names = (): string[] => moduleNamesAmong(PACKAGE_FILES.namesIn("stdlib/std") ?? []);
  return createFinder(store, () => new Map(names().map(standardModule)));
}

export function checkText(text: string, path = "test.rizz"): CheckedProgram {
  const options = { needsEntry: false, modules: moduleFinder() };
  return checkProgram([{ path, text }], standardLibrary(), options);
}

/** Throws if the text has an error. It needs no `entry`. */
export function typedProgram(text: string, path = "test.rizz"): TypedProgram {
  const { program, diagnostics, imported } = checkText(text, path);
  if (program === undefined) throw failure(diagnostics, [{ path, text }, ...imported]);
  return program;
}

function failure(diagnostics: readonly Diagnostic[], sources: readonly SourceFile[]): Error {
  return new Error(
    diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, sources)).join("\n"),
  );
}
