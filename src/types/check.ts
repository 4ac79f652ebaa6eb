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
import { loadGraph, type ModuleFinder, NO_MODULES } from "./modules/graph.js";
import { Linker, type Unit } from "./modules/link.js";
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
  /** Without it, an import is an error. */
  readonly modules?: ModuleFinder;
}

export interface CheckedProgram {
  /** The files that were read besides those given. */
  readonly imported: readonly SourceFile[];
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
  const graph = loadGraph(files, options.modules ?? NO_MODULES, (file) => parseFile(file));
  const linker = new Linker(library.environment, { isForEditor: false });
  const { units, whole: layer } = linker.link(graph, PROGRAM);
  const parsed = units.flatMap((unit) => unit.parsed);
  const sources = units.flatMap((unit) => unit.sources);
  const given = new Set(files);
  const imported = sources.filter((source) => !given.has(source));
  const found = findingsOf(layer, parsed, library);
  const allParsed = parsed.every((file) => file.diagnostics.length === 0);
  if (options.needsEntry && layer.main === undefined && allParsed) {
    found.push(missingEntry(units[units.length - 1], layer));
  }
  const diagnostics = inSourceOrder(found, sources);
  if (hasError(found)) return { imported, diagnostics };
  const { main, tests } = layer;
  return { imported, diagnostics, program: { ...joined(library, layer), main, tests } };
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

function missingEntry({ sources, parsed, layer }: Unit, whole: Layer): Diagnostic {
  const span = startOfFile(sources.at(-1)?.path ?? "");
  const elsewhere = whole.definitions.find(({ symbol }) => symbol.name === "entry")?.binder.span;
  if (elsewhere !== undefined) {
    const hint = `the \`entry\` of ${elsewhere.file} does not count, since that file is imported`;
    return { severity: "error", span, message: "the program has no `entry` function", hint };
  }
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
