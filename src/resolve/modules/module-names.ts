/** What a module shows to its importers, and why it hides the rest. */
import type { Declaration, ImportSyntax } from "../../../grammar/tree.js";
import type { SymbolKind, ValueSymbol } from "../../support/symbols.js";
import type { Located, ParsedFile } from "../../syntax/parse.js";
import { literalOf } from "../literals.js";
import type { ConstructorEntry, Names, TypeEntry } from "../names.js";

export interface Entries {
  readonly value: { readonly symbol: ValueSymbol };
  readonly type: TypeEntry;
  readonly constructor: ConstructorEntry;
}

export type ByKind = { readonly [Kind in SymbolKind]: Map<string, Entries[Kind]> };

export interface Hiding {
  readonly attribute: "@private" | "@opaque";
  /** The name of the declaration that has the attribute. */
  readonly owner: string;
}

export interface ModuleNames {
  readonly path: string;
  readonly isLibrary: boolean;
  readonly shown: ByKind;
  readonly hidden: Readonly<Record<SymbolKind, Map<string, Hiding>>>;
  /** The shown constructors, by the name of their type. */
  readonly constructorsOf: ReadonlyMap<string, readonly ConstructorEntry[]>;
  /** The values whose types an error has put in doubt. */
  readonly doubted: ReadonlySet<number>;
  /** Whether a syntax error may have swallowed the declaration of this name. */
  mayDefine(name: string): boolean;
}

/** `own` has the names that the file declares, and no others. */
export function moduleNames(
  file: ParsedFile,
  own: Names,
  facts: Pick<ModuleNames, "path" | "isLibrary" | "doubted">,
): ModuleNames {
  const trees = new Map(file.declarations.map(({ tree }) => [tree.name.text, tree]));
  const shown: ByKind = { value: new Map(), type: new Map(), constructor: new Map() };
  const hidden: ModuleNames["hidden"] = {
    value: new Map(),
    type: new Map(),
    constructor: new Map(),
  };
  const constructorsOf = new Map<string, ConstructorEntry[]>();

  const hides = (kind: SymbolKind, name: string, owner: string): boolean => {
    const attribute = hidingAttribute(kind, trees.get(owner), facts.isLibrary);
    if (attribute !== undefined) hidden[kind].set(name, { attribute, owner });
    return attribute !== undefined;
  };
  for (const entry of own.values) {
    const { name } = entry.symbol;
    if (name !== "_" && !hides("value", name, name)) shown.value.set(name, entry);
  }
  for (const entry of own.types) {
    if (!hides("type", entry.name, entry.name)) shown.type.set(entry.name, entry);
    constructorsOf.set(entry.name, []);
  }
  for (const entry of own.constructors) {
    const owner = entry.result.kind === "constructed" ? entry.result.symbol.name : "";
    if (hides("constructor", entry.symbol.name, owner)) continue;
    shown.constructor.set(entry.symbol.name, entry);
    constructorsOf.get(owner)?.push(entry);
  }
  const damaged = new Set(file.damagedNames);
  const mayDefine = (name: string): boolean => !file.complete || damaged.has(name);
  return { ...facts, shown, hidden, constructorsOf, mayDefine };
}

/** As everywhere in the library, a name that starts with `_` is private. */
function hidingAttribute(
  kind: SymbolKind,
  tree: Declaration | undefined,
  isLibrary: boolean,
): Hiding["attribute"] | undefined {
  const has = (word: string): boolean =>
    tree?.attributes.some(({ text }) => text === word) ?? false;
  if (has("@private") || (isLibrary && tree?.name.text.startsWith("_"))) return "@private";
  return kind === "constructor" && has("@opaque") ? "@opaque" : undefined;
}

/** The path between the quotes. A faulty escape leaves a path that is not found. */
export function importedPath({ tree }: Located<ImportSyntax>): string {
  const literal = literalOf(tree.path, () => undefined);
  return literal.kind === "string" ? literal.text : "";
}

/** `geometry/plane_shapes` gives `PlaneShapes`. Nothing if that is not a name. */
export function defaultModuleName(path: string): string | undefined {
  const words = path.slice(path.lastIndexOf("/") + 1).split(/[-_. ]/);
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return /^[A-Z][A-Za-z0-9']*$/.test(name) ? name : undefined;
}
