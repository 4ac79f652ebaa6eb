/** The front end: from source files to the typed source, or to diagnostics. */
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { nearestName } from "../support/diagnostics/suggest.js";
import { BUILTINS, LIBRARY, PROGRAM } from "../support/symbols.js";
import { blameDashes } from "../syntax/dashes.js";
import { startOfFile } from "../support/locator.js";
import { type ParsedFile, parseFile } from "../syntax/parse.js";
import type { SourceFile } from "../support/source.js";
import { EMPTY_ENVIRONMENT, type Environment, extended } from "./environment.js";
import { checkLayer, type Layer } from "./layer.js";
import { lostEffectWarnings } from "./warnings/lost-effects.js";
import type { DataType, Definition, TypedProgram } from "./typed.js";
import { coverageWarnings } from "./warnings/matches.js";

/** Plain JSON data, so that it can be stored at build time and used without inferring it again. */
export interface CheckedLibrary {
  readonly sources: readonly SourceFile[];
  readonly dataTypes: readonly DataType[];
  readonly definitions: readonly Definition[];
  readonly environment: Environment;
}

export interface CheckOptions {
  readonly needsEntry: boolean;
}

export interface CheckedProgram {
  /** In the order of the files, and of the places in each. */
  readonly diagnostics: Diagnostic[];
  /** Absent if there is an error. */
  readonly program?: TypedProgram;
}

export const NO_LIBRARY: CheckedLibrary = {
  sources: [],
  dataTypes: [],
  definitions: [],
  environment: EMPTY_ENVIRONMENT,
};

export function checkLibrary(
  builtins: SourceFile,
  files: readonly SourceFile[],
): { diagnostics: Diagnostic[]; library?: CheckedLibrary } {
  const diagnostics: Diagnostic[] = [];
  let library = NO_LIBRARY;
  for (const [home, sources] of [
    [BUILTINS, [builtins]],
    [LIBRARY, files],
  ] as const) {
    const parsed = sources.map((source) => parseFile(source));
    const layer = checkLayer(parsed, library.environment, home);
    const found = findingsOf(layer, parsed, library);
    for (const diagnostic of inSourceOrder(found, sources)) diagnostics.push(diagnostic);
    if (hasError(found)) return { diagnostics };
    library = {
      ...joined(library, layer),
      sources: [...library.sources, ...sources],
      environment: extended(library.environment, layer.exports),
    };
  }
  return { diagnostics, library };
}

export function checkProgram(
  files: readonly SourceFile[],
  library: CheckedLibrary,
  options: CheckOptions,
): CheckedProgram {
  const parsed = files.map((file) => parseFile(file));
  const layer = checkLayer(parsed, library.environment, PROGRAM);
  const found = findingsOf(layer, parsed, library);
  const allParsed = parsed.every((file) => file.diagnostics.length === 0);
  if (options.needsEntry && layer.main === undefined && allParsed) {
    found.push(missingEntry(files, parsed, layer));
  }
  const diagnostics = inSourceOrder(found, files);
  if (hasError(found)) return { diagnostics };
  return { diagnostics, program: { ...joined(library, layer), main: layer.main } };
}

/** The errors and warnings of a layer that was checked from these files. */
export function findingsOf(
  layer: Layer,
  parsed: readonly ParsedFile[],
  below: CheckedLibrary,
): Diagnostic[] {
  // What was never read may define any name, so only the syntax errors are certain.
  if (parsed.some((file) => !file.complete)) return parsed.flatMap((file) => file.diagnostics);
  const { diagnostics, sound } = layer;
  const environment = extended(below.environment, layer.exports);
  return [
    ...blameDashes(
      diagnostics,
      parsed.flatMap((file) => file.dashWarnings),
    ),
    ...layer.warnings,
    ...coverageWarnings(sound, [...below.dataTypes, ...layer.dataTypes], layer.decidedByUse),
    ...lostEffectWarnings(sound, environment, hasError(diagnostics) ? undefined : layer.main),
  ];
}

export function joined(below: CheckedLibrary, layer: Layer): TypedProgram {
  return {
    dataTypes: [...below.dataTypes, ...layer.dataTypes],
    definitions: [...below.definitions, ...layer.definitions],
  };
}

export function hasError(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

function inSourceOrder(
  diagnostics: readonly Diagnostic[],
  files: readonly SourceFile[],
): Diagnostic[] {
  const positions = new Map(files.map(({ path }, position) => [path, position]));
  const positionOf = ({ span }: Diagnostic): number => positions.get(span.file) ?? 0;
  return diagnostics.toSorted(
    (one, other) => positionOf(one) - positionOf(other) || one.span.start - other.span.start,
  );
}

function missingEntry(
  files: readonly SourceFile[],
  parsed: readonly ParsedFile[],
  layer: Layer,
): Diagnostic {
  const span = startOfFile(files.at(-1)?.path ?? "");
  const hint = "a program runs `entry ()`, so define `fun entry _ = …`";
  if (parsed.every((file) => file.declarations.length === 0)) {
    return {
      severity: "error",
      span,
      message: "this file is empty of declarations, so it has no `entry`",
      hint,
    };
  }
  const binders = layer.definitions.map(({ binder }) => binder);
  const names = binders.map(({ name }) => name);
  const meant = nearestName("entry", names) ?? "main";
  const binder = binders.find(({ name }) => name === meant);
  return {
    severity: "error",
    span: binder?.span ?? span,
    message: "the program has no `entry` function",
    hint: binder === undefined ? hint : `a program runs \`entry ()\`, so rename \`${meant}\``,
  };
}
