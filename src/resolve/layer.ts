/** Resolves the files of one home against the names that they are given. */
import type { TypeDeclaration, ValueDeclaration } from "../../grammar/tree.js";
import { formatPlace, type Diagnostic, type Span } from "../support/diagnostics/diagnostic.js";
import type { Home, ValueSymbol } from "../support/symbols.js";
import type { Located, ParsedFile } from "../syntax/parse.js";
import { type DeclaredType, declareTypes } from "./declare-types.js";
import { resolveDefinition } from "./expressions.js";
import { type FileLinks, Imports } from "./modules/imports.js";
import type { Mention } from "./mentions.js";
import type { Names } from "./names.js";
import { type ImportedRecords, RecordTable } from "./record-table.js";
import type { ResolvedDefinition } from "./resolved.js";
import { Globals } from "./scope.js";

export interface ResolvedLayer {
  readonly types: readonly DeclaredType[];
  /** In the order of the source. */
  readonly definitions: readonly ResolvedDefinition[];
  /** Those of syntax too. */
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly nextId: number;
}

/** What the imports of a layer's files stand for. */
export interface ImportedNames {
  readonly byFile: ReadonlyMap<string, FileLinks>;
  readonly records: ImportedRecords;
}

export function resolveLayer(
  files: readonly ParsedFile[],
  outer: Names,
  home: Home,
  mentions?: Mention[],
  imports?: ImportedNames,
): ResolvedLayer {
  const errors = files.flatMap((file) => file.diagnostics);
  const declarations = files.flatMap((file) => file.declarations);
  const damaged = files
    .flatMap((file) => file.damagedNames)
    .concat(reportDuplicates(declarations, errors));
  const records = new RecordTable(outer.records, home, imports?.records);
  const globals = new Globals(outer, records, home, damaged, errors, mentions);
  imports?.byFile.forEach((links, path) => globals.imports.set(path, new Imports(links, globals)));
  const types = declareTypes(declarations.filter(isType), globals);
  const definitions = resolveValues(declarations, types, globals);
  warnOfHiddenImports(files, globals);
  return { types, definitions, errors, warnings: globals.warnings, nextId: globals.nextId };
}

function warnOfHiddenImports(files: readonly ParsedFile[], globals: Globals): void {
  for (const { tree, locate } of files.flatMap((file) => file.imports)) {
    for (const word of tree.exposing) {
      const own = globals.values.get(word.text) ?? globals.types.get(word.text)?.symbol;
      if (own?.home !== globals.home) continue;
      globals.warnings.push({
        severity: "warning",
        span: locate(word),
        message: `\`${word.text}\` is exposed, but a declaration of the same name hides it`,
        hint: "take it out of `exposing` and write the module's name before it, or rename your own",
      });
    }
  }
}

function isType(declaration: Located): declaration is Located<TypeDeclaration> {
  return declaration.tree.kind === "type";
}

function isValue(declaration: Located): declaration is Located<ValueDeclaration> {
  return declaration.tree.kind !== "type";
}

/** Returns the names that are defined twice: a use of one could mean either. */
function reportDuplicates(declarations: readonly Located[], diagnostics: Diagnostic[]): string[] {
  const places = new Map<string, Span>();
  const duplicates: string[] = [];
  for (const { tree, locate } of declarations) {
    const name = tree.name.text;
    const first = places.get(name);
    if (first === undefined) {
      if (name !== "_") places.set(name, locate(tree.name));
      continue;
    }
    duplicates.push(name);
    diagnostics.push({
      severity: "error",
      span: locate(tree.name),
      message: `\`${name}\` is already defined`,
      hint: `the first definition is at ${formatPlace(first)}`,
    });
  }
  return duplicates;
}

/** A constructor or a field means that of the nearest type above its use, or else the last of the layer. */
function resolveValues(
  declarations: readonly Located[],
  types: readonly DeclaredType[],
  globals: Globals,
): ResolvedDefinition[] {
  const symbols = new Map<Located, ValueSymbol>();
  for (const declaration of declarations.filter(isValue)) {
    const { name } = declaration.tree;
    const symbol = globals.newSymbol("value", name.text);
    symbols.set(declaration, symbol);
    if (name.text !== "_") globals.values.set(name.text, symbol);
  }
  const showConstructors = (type: DeclaredType): void => {
    for (const entry of type.constructors) globals.constructors.set(entry.symbol.name, entry);
    if (type.record !== undefined) globals.records.show(type.record);
  };
  types.forEach(showConstructors);
  let typesPassed = 0;
  return declarations.flatMap((declaration) => {
    const symbol = symbols.get(declaration);
    if (symbol !== undefined && isValue(declaration)) {
      return resolveDefinition(declaration, symbol, globals);
    }
    showConstructors(types[typesPassed++]);
    return [];
  });
}
