/** What name resolution can write down for an editor: each name that it meets, and its meaning. */
import type { Chain } from "../../grammar/chain.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { SourceSymbol } from "../support/symbols.js";
import type { Variable } from "./resolved.js";
import type { FieldSymbol } from "./type.js";
import type { RecordEntry } from "./names.js";

/** Whatever has a definition is told apart by its id alone. */
export type Meaning =
  | SourceSymbol
  | FieldSymbol
  | { readonly kind: "local" | "typeVariable"; readonly id: number }
  | { readonly kind: "unknown" };

/**
 * A use of a name, or the binding of a local or a type variable, which comes before its uses. The
 * places that define globals, types and constructors are in the typed source.
 */
export interface Mention {
  readonly name: string;
  readonly span: Span;
  readonly meaning: Meaning;
  /** The locals that are bound at this place, outermost first. */
  readonly locals: Chain<Variable>;
  /** Of the name of a field, which inference adds. */
  readonly field?: FieldMention;
}

export interface FieldMention {
  /** Whether the name also stands for a variable, as in `{ x }`. */
  readonly isPun: boolean;
  /** The record that it is looked for in, or all that it could be if the types do not tell. */
  readonly records: () => readonly RecordEntry[];
}
