/** Declares the data types of a layer. They may come in any order and mention each other. */
import type { FieldDeclaration, TypeDeclaration, TypeSyntax, Word } from "../../grammar/tree.js";
import { CompileError } from "../support/diagnostics/diagnostic.js";
import { MAX_FIELDS } from "../ir/ir.js";
import type { TypeSymbol } from "../support/symbols.js";
import type { Located } from "../syntax/parse.js";
import type { ConstructorEntry, RecordEntry, TypeEntry } from "./names.js";
import { BUILTIN_SYMBOLS, UNKNOWN } from "./primitives.js";
import { resolveType } from "./annotations.js";
import { type Globals, Scope } from "./scope.js";
import { declarationOrder, warnIfMeantAsAlias } from "./aliases.js";
import type { DataType, DeclaredLabel, Type } from "./type.js";
import { asHandleSymbol, HANDLE_FIELDS } from "./foreign/handles.js";

export interface DeclaredType {
  /** An alias has none. */
  readonly dataType?: DataType;
  readonly record?: RecordEntry;
  readonly entry: TypeEntry;
  readonly constructors: readonly ConstructorEntry[];
}

export function declareTypes(
  declarations: readonly Located<TypeDeclaration>[],
  globals: Globals,
): DeclaredType[] {
  const entries = declarations.map(({ tree, locate }) => {
    const name = tree.name.text;
    const plain = typeSymbol(name, globals);
    const symbol =
      tree.form === "external" ? asHandleSymbol(plain, tree, new Scope(globals, locate)) : plain;
    const entry = { name, symbol, arity: tree.parameters.length };
    globals.types.set(name, entry);
    return entry;
  });
  const declared = new Array<DeclaredType>(declarations.length);
  for (const at of declarationOrder(declarations, globals)) {
    declared[at] = declare(declarations[at], entries[at], globals);
  }
  return declared;
}

function typeSymbol(name: string, globals: Globals): TypeSymbol {
  const mayBeKnown = globals.home.origin === "builtin" && !globals.types.has(name);
  return (mayBeKnown ? BUILTIN_SYMBOLS.get(name) : undefined) ?? globals.newSymbol("type", name);
}

function declare(
  located: Located<TypeDeclaration>,
  entry: TypeEntry,
  globals: Globals,
): DeclaredType {
  const { tree, locate, doc } = located;
  const scope = new Scope(globals, locate);
  const variables = new Map<string, Type>();
  const parameters = tree.parameters.map((name) => {
    if (variables.has(name.text)) scope.report(name, `the parameter ${name.text} is listed twice`);
    const id = globals.nextId++;
    variables.set(name.text, { kind: "variable", id });
    scope.mention(name, { kind: "typeVariable", id });
    return id;
  });
  if (parameters.length > MAX_FIELDS) {
    scope.report(tree.name, `this type has more parameters than the limit of ${MAX_FIELDS}`);
  }
  const args = parameters.map((id): Type => ({ kind: "variable", id }));
  const result: Type = { kind: "constructed", symbol: entry.symbol, args };
  const span = locate(tree.name);

  if (tree.form === "alias") {
    const [type] = resolveFields(tree.name, [tree.type], variables, scope);
    const aliasEntry = { ...entry, alias: { parameters, type, span, doc } };
    globals.types.set(entry.name, aliasEntry);
    return { entry: aliasEntry, constructors: [] };
  }
  if (tree.form === "record") {
    const { symbol } = entry;
    const written = tree.fields.map(({ type }) => type);
    const fields = resolveFields(tree.name, written, variables, scope);
    const labels = declareLabels(tree.fields, scope);
    const only = { symbol: globals.newSymbol("constructor", symbol.name), fields, labels, span };
    const isOpaque = tree.attributes.some(({ text }) => text === "@opaque" || text === "@private");
    return {
      dataType: { symbol, parameters, constructors: [only], span, doc },
      record: { symbol, labels, parameters, fields, result, isOpaque },
      entry,
      constructors: [],
    };
  }
  if (tree.form === "external") {
    const { symbol } = entry;
    const only = {
      symbol: globals.newSymbol("constructor", symbol.name),
      fields: HANDLE_FIELDS,
      span,
    };
    return {
      dataType: { symbol, parameters, constructors: [only], span, doc },
      entry,
      constructors: [],
    };
  }
  warnIfMeantAsAlias(tree, scope);
  const { variants } = tree;
  const seen = new Set<string>();
  const constructors = variants.map((variant, tag): ConstructorEntry => {
    const name = variant.name.text;
    if (seen.has(name)) scope.report(variant.name, `this type has two constructors \`${name}\``);
    seen.add(name);
    const fields = resolveFields(
      variant.name,
      variant.fields,
      variables,
      new Scope(globals, locate),
    );
    return { symbol: globals.newSymbol("constructor", name), tag, parameters, fields, result };
  });
  const dataType: DataType = {
    symbol: entry.symbol,
    parameters,
    constructors: constructors.map(({ symbol, fields, tag }) => {
      return { symbol, fields, span: locate(variants[tag].name) };
    }),
    span,
    doc,
  };
  return { dataType, entry, constructors };
}

function declareLabels(fields: readonly FieldDeclaration[], scope: Scope): DeclaredLabel[] {
  const seen = new Set<string>();
  return fields.map(({ name }) => {
    if (name.text === "_") scope.report(name, "`_` cannot name a field", "give it a name");
    else if (seen.has(name.text)) {
      scope.report(name, `this record has two fields \`${name.text}\``, "rename one of the two");
    }
    seen.add(name.text);
    const symbol = { kind: "field", id: scope.globals.nextId++, name: name.text } as const;
    return { symbol, span: scope.locate(name) };
  });
}

function resolveFields(
  owner: Word,
  fields: readonly TypeSyntax[],
  variables: ReadonlyMap<string, Type>,
  scope: Scope,
): Type[] {
  if (fields.length > MAX_FIELDS) {
    const message = `\`${owner.text}\` has more fields than the limit of ${MAX_FIELDS}`;
    scope.report(owner, message, "group some of them in a type of their own");
  }
  try {
    return fields.map((field) =>
      resolveType(field, scope, (name) => {
        const type = variables.get(name.text);
        if (type !== undefined) return type;
        const hint = `list it after the name of the type, as in \`type Name ${name.text} = …\``;
        scope.reportUnknown(name, "type variable", name.text, () => hint);
        return UNKNOWN;
      }),
    );
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    scope.globals.diagnostics.push(error.diagnostic);
    return fields.map(() => UNKNOWN);
  }
}
