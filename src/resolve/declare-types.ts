/** Declares the data types of a layer. They may come in any order and mention each other. */
import type { TypeDeclaration, Variant } from "../../grammar/tree.js";
import { CompileError } from "../support/diagnostics/diagnostic.js";
import { MAX_FIELDS } from "../ir/ir.js";
import type { TypeSymbol } from "../support/symbols.js";
import type { Located } from "../syntax/parse.js";
import type { ConstructorEntry, TypeEntry } from "./names.js";
import { BUILTIN_SYMBOLS, UNKNOWN } from "./primitives.js";
import { resolveType } from "./annotations.js";
import { type Globals, Scope } from "./scope.js";
import type { DataType, Type } from "./type.js";

export interface DeclaredType {
  readonly dataType: DataType;
  readonly entry: TypeEntry;
  readonly constructors: readonly ConstructorEntry[];
}

export function declareTypes(
  declarations: readonly Located<TypeDeclaration>[],
  globals: Globals,
): DeclaredType[] {
  const entries = declarations.map(({ tree }) => {
    const name = tree.name.text;
    const entry = { name, symbol: typeSymbol(name, globals), arity: tree.parameters.length };
    globals.types.set(name, entry);
    return entry;
  });
  return declarations.map((declaration, index) => declare(declaration, entries[index], globals));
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

  if (tree.form !== "variants") scope.report(tree.name, "this form of type is not supported yet");
  const variants = tree.form === "variants" ? tree.variants : [];
  const seen = new Set<string>();
  const constructors = variants.map((variant, tag): ConstructorEntry => {
    const name = variant.name.text;
    if (seen.has(name)) scope.report(variant.name, `this type has two constructors \`${name}\``);
    seen.add(name);
    const fields = resolveFields(variant, variables, new Scope(globals, locate));
    return { symbol: globals.newSymbol("constructor", name), tag, parameters, fields, result };
  });
  const dataType: DataType = {
    symbol: entry.symbol,
    parameters,
    constructors: constructors.map(({ symbol, fields, tag }) => {
      return { symbol, fields, span: locate(variants[tag].name) };
    }),
    span: locate(tree.name),
    doc,
  };
  return { dataType, entry, constructors };
}

function resolveFields(
  variant: Variant,
  variables: ReadonlyMap<string, Type>,
  scope: Scope,
): Type[] {
  if (variant.fields.length > MAX_FIELDS) {
    const message = `this constructor has more fields than the limit of ${MAX_FIELDS}`;
    scope.report(variant.name, message, "group some of them in a type of their own");
  }
  try {
    return variant.fields.map((field) =>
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
    return variant.fields.map(() => UNKNOWN);
  }
}
