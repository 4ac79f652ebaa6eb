/** What the compiler tells the JavaScript of a library about its program. It is plain JSON. */

export type Crossing =
  | { readonly kind: "unit" | "int" | "float" | "bool" }
  | { readonly kind: "array"; readonly element: "int" | "float" }
  | { readonly kind: "string"; readonly isOptional: boolean }
  | { readonly kind: "handle"; readonly isOptional: boolean; readonly closer?: string };

export interface Call {
  /** The module's name for it. */
  readonly row: string;
  /** The page's name for it. */
  readonly symbol: string;
  /** Empty for a constant. */
  readonly params: readonly Crossing[];
  readonly result: Crossing;
}

export interface Channel {
  readonly name: string;
  readonly value: Crossing;
}

export interface Description {
  readonly calls: readonly Call[];
  readonly channels: readonly Channel[];
  readonly isRecordable: boolean;
}
