/** Only for readers of `.rcir` files and traces, which hold nothing of a function but its name. */
import type { Home } from "../support/symbols.js";
import type { Lineage } from "./names.js";

/** The name of the top-level definition, with which a printed name begins. */
export function definitionInName(printed: string): string {
  return printed.replace(/[<{.~].*/, "");
}

/** Leaves out what only tells copies and namesakes apart. */
export function lineageInName(printed: string, home: Home): Lineage {
  const plain = printed.replace(/[<{].*[>}]|[<{].*|~\d+|\.unboxed/g, "");
  const [name, ...path] = plain.split(".");
  return { definition: { name, home }, path };
}
