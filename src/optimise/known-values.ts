/** What an atom is known to be, from the literal that it is or the expression that bound it. */
import type { Atom, DataShape, Expr, Variable } from "../ir/ir.js";

export type Definitions = ReadonlyMap<Variable, Expr>;

export interface KnownData {
  readonly shape: DataShape;
  readonly args: readonly Atom[];
}

export interface KnownClosure {
  readonly callee: string;
  readonly args: readonly Atom[];
}

export function definitionOf(atom: Atom, definitions: Definitions): Expr | undefined {
  return atom.kind === "variable" ? definitions.get(atom) : undefined;
}

/** A signal is never known: the event loop changes it. */
export function knownData(atom: Atom, definitions: Definitions): KnownData | undefined {
  if (atom.kind === "constant") return { shape: atom.shape, args: atom.fields };
  if (atom.kind === "immediate" && atom.shape.kind === "data") {
    return { shape: atom.shape, args: [] };
  }
  const definition = definitionOf(atom, definitions);
  if (definition?.kind !== "construct" || definition.shape.kind !== "data") return undefined;
  return { shape: definition.shape, args: definition.args };
}

export function knownClosure(atom: Atom, definitions: Definitions): KnownClosure | undefined {
  if (atom.kind === "function") return { callee: atom.name, args: [] };
  const definition = definitionOf(atom, definitions);
  return definition?.kind === "pap" ? definition : undefined;
}
