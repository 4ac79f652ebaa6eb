/** What `@extern` declarations say of C. The IR knows only their rows; the wrappers come from this. */
import type { Span } from "../support/diagnostics/diagnostic.js";

/** Something that a header declares. The header is looked for beside the file of `span`. */
export interface InHeader {
  readonly header: string;
  readonly span: Span;
}

export interface HandleType extends InHeader {
  readonly pointerType: string;
  /** The function that frees one. Absent if the pointers stay C's. */
  readonly closer?: string;
}

/** How a value goes to C or comes from it. */
export type Passed =
  | { readonly kind: "unit" | "int" | "float" | "bool" }
  | { readonly kind: "array"; readonly element: "int" | "float" }
  | { readonly kind: "string"; readonly isOptional: boolean }
  | { readonly kind: "handle"; readonly isOptional: boolean; readonly type: HandleType };

export interface ForeignFunction extends InHeader {
  /** The name of its row. Declarations that mean the same share one. */
  readonly row: string;
  readonly symbol: string;
  /** Empty for a constant, which is read and not called. */
  readonly params: readonly Passed[];
  readonly result: Passed;
}

/** What the command line adds to the declarations. */
export interface Linkage {
  readonly files: readonly string[];
  readonly libraries: readonly string[];
  /** The C compiler that was asked for. */
  readonly cc?: string;
  /** A replay calls no C, so it needs no file, header or library. */
  readonly isReplay?: boolean;
}

/** The row whose channels stand for handles. Its argument is the handle's number. */
export const HANDLE_ROW = "c_handle";

export function handleTypesOf({ params, result }: ForeignFunction): HandleType[] {
  return [...params, result].flatMap((passed) => (passed.kind === "handle" ? [passed.type] : []));
}
