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
  /** One for each field, if this is the one constructor of a record. No source can name that. */
  readonly labels?: readonly DeclaredLabel[];
  readonly span: Span;
}

export interface FieldSymbol {
  readonly kind: "field";
  /** Unique among the ids of symbols. */
  readonly id: number;
  readonly name: string;
}

export interface DeclaredLabel {
  readonly symbol: FieldSymbol;
  readonly span: Span;
}

/** The names of the fields, if the constructor is a record's. */
export function fieldNamesOf({ labels }: Pick<Constructor, "labels">): string[] | undefined {
  return labels?.map(({ symbol }) => symbol.name);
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
