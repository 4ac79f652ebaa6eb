/** What name resolution can write down for an editor: each name that it meets, and its meaning. */
import type { Chain } from "../../grammar/chain.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { Variable } from "./resolved.js";

/** A type goes by its unique name. Values and type variables have their ids from one series. */
export type Meaning =
  | { readonly kind: "global" | "local" | "typeVariable"; readonly id: number }
  | { readonly kind: "constructor"; readonly type: string; readonly tag: number }
  | { readonly kind: "type"; readonly name: string }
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
}
