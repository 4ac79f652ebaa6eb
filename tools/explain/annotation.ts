/** A fact about the compiled program, attached to the source that it is about. */
import type { Place, Span } from "../../src/support/diagnostics/diagnostic.js";

export type AnnotationKind =
  /** Of a function that has not made the promise. */
  | "in place"
  /** Of a parameter. */
  | "borrowed"
  | "owned"
  /** Of a constructor. */
  | "reuses"
  | "allocates"
  | "no cell"
  /** Of a call. */
  | "tail call"
  | "loop"
  | "returns to drop";

export interface Annotation {
  readonly kind: AnnotationKind;
  /** The parameter's pattern, the constructor with its fields, or the call with its arguments. */
  readonly span: Span;
  /** A few words, fit for an inlay hint: `borrowed`, `reuses xs`. */
  readonly label: string;
  /** Why, as a phrase that can follow the label and a colon. */
  readonly detail: string;
}

/** The pipeline passes spans on as places, and `f x :: xs` starts where `f x` does. */
export function keyOf(place: Place | Span): string {
  return `${place.file}:${place.line}:${place.column}:${"end" in place ? place.end : ""}`;
}

/** For a sentence about something at `from`. */
export function describePlace(place: Place, from: Place): string {
  if (place.file === from.file) return `line ${place.line}`;
  return `${place.file.split(/[/\\]/).at(-1)}:${place.line}`;
}
