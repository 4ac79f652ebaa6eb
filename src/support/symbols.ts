/** What a top-level name stands for, in every stage from name resolution to the IR. */

/** `builtin` is `stdlib/builtins.rizz`, which a replacement library does not replace. */
export type Origin = "builtin" | "library" | "user";

/** A namespace: the files that are resolved together. No two of its types or values share a name. */
export interface Home {
  readonly origin: Origin;
  /** The path of a file that is a namespace by itself. */
  readonly file?: string;
}

export const BUILTINS: Home = { origin: "builtin" };
export const LIBRARY: Home = { origin: "library" };
export const PROGRAM: Home = { origin: "user" };

/** Whether this is the home that `entry` is looked for in. */
export function isProgram({ origin, file }: Home): boolean {
  return origin === "user" && file === undefined;
}

export type SymbolKind = "value" | "type" | "constructor";

/** Symbols are stored as JSON, so they are compared by id and never by identity. */
export interface SourceSymbol<Kind extends SymbolKind = SymbolKind> {
  readonly kind: Kind;
  /** Unique in the program, among symbols, locals and type variables alike. */
  readonly id: number;
  /** As it is written in its declaration. */
  readonly name: string;
  readonly home: Home;
}

export type ValueSymbol = SourceSymbol<"value">;
export interface TypeSymbol extends SourceSymbol<"type"> {
  /**
   * What its fields hold that has no order, such as "a function". It is set once, before inference,
   * and is kept here so that it is known wherever the type goes, even where its name is hidden.
   */
  unordered?: string;
}
export type ConstructorSymbol = SourceSymbol<"constructor">;

/** Whether the user wrote the declaration. */
export function isUsers({ symbol }: { readonly symbol: SourceSymbol }): boolean {
  return symbol.home.origin === "user";
}
