/** The two forms that the rule adds to the typed source, for the lowering of sealed functions. */
import type { Definition, Expression } from "../types/typed.js";

export type Form<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

/** Reads a field of its one argument, whose constructor is known. */
export type KnownField = Form<"intrinsic"> & {
  readonly name: "known_field";
  readonly tag: number;
  readonly index: number;
};

/** Builds a constructor in the cell of its last argument. The other arguments are the fields. */
export type Rebuild = Form<"intrinsic"> & {
  readonly name: "rebuild";
  readonly tag: number;
  readonly oldTag: number;
};

export type SealedDefinition = Definition & { readonly isSealed: true };

export function isSealed(definition: Definition): definition is SealedDefinition {
  return "isSealed" in definition;
}

export function isKnownField(expression: Expression): expression is KnownField {
  return expression.kind === "intrinsic" && expression.name === "known_field";
}

export function isRebuild(expression: Expression): expression is Rebuild {
  return expression.kind === "intrinsic" && expression.name === "rebuild";
}
