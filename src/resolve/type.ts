/** Types and their declarations, with every name resolved. All of it is JSON data. */
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { ConstructorSymbol, TypeSymbol } from "../support/symbols.js";

export type Type =
  | { readonly kind: "variable"; readonly id: number }
  | { readonly kind: "constructed"; readonly symbol: TypeSymbol; readonly args: readonly Type[] }
  | { readonly kind: "function"; readonly from: Type; readonly to: Type };

export interface DataType {
  readonly symbol: TypeSymbol;
  readonly parameters: readonly number[];
  /** A constructor's tag is its index here. */
  readonly constructors: readonly Constructor[];
  readonly span: Span;
  readonly doc?: string;
}

export interface Constructor {
  readonly symbol: ConstructorSymbol;
  readonly fields: readonly Type[];
  readonly span: Span;
}

/** Finds the declaration behind a type. */
export class DataTypes {
  private readonly byId: ReadonlyMap<number, DataType>;

  constructor(dataTypes: readonly DataType[]) {
    this.byId = new Map(dataTypes.map((each) => [each.symbol.id, each]));
  }

  /** Undefined for a variable, a function, a pair and a primitive type. */
  of(type: Type): DataType | undefined {
    return type.kind === "constructed" ? this.byId.get(type.symbol.id) : undefined;
  }
}
