/**
 * What the IR remembers of its source, for the tools and for faster C. Notes change nothing that
 * a program does and are not printed, so IR that was read from a file has none.
 */
import type { Place, Span } from "../support/diagnostics/diagnostic.js";
import type { Atom, Shape, VariableNotes } from "./ir.js";

export type { Enumeration } from "./ir.js";

/** A call in the user's source, or one of the `parts` of the fused cell being advanced. */
export type Caller = Place | number;

export interface NotedPlace extends Place {
  /** Of library code that was moved: the call that it runs for. */
  readonly caller?: Caller;
  /** Where a fused cell is built: the place of each `laterapp` that it stands for. */
  readonly parts?: readonly NotedPlace[];
}

/** Long chains of aliases must not make a note grow with the program. */
const MOST_NAMES = 8;

/** Notes that `atom` now stands for a variable. A parameter's name tells less than an argument's. */
export function addNotes(
  atom: Atom,
  { names, enumeration, family }: VariableNotes,
  isParameter = false,
): void {
  if (atom.kind !== "variable") return;
  atom.enumeration ??= enumeration;
  atom.family ??= family;
  if (names === undefined || names === atom.names) return;
  const own = atom.names ?? [];
  const added = names.filter((name) => !own.includes(name));
  atom.names = (isParameter ? [...added, ...own] : [...own, ...added]).slice(-MOST_NAMES);
}

export function notesOnField(shape: Shape, index: number): VariableNotes {
  const family = shape.kind === "data" ? shape.family?.ofField(shape, index) : undefined;
  return { enumeration: shape.enumerations?.[index], family };
}

/** For the tools: `Some(1)`, or `Point { x = 1, y = 2 }` if the fields have names. */
export function withFields(
  name: string,
  fields: readonly string[],
  labels: readonly string[] | undefined,
): string {
  if (labels === undefined) return `${name}(${fields.join(", ")})`;
  const named = fields.map((field, at) =>
    at < labels.length ? `${labels[at]} = ${field}` : field,
  );
  return `${name} { ${named.join(", ")} }`;
}

export function userNameOf({ names }: VariableNotes): string | undefined {
  return names?.findLast(({ origin }) => origin === "user")?.name;
}

export function isWithin(place: Place, outer: Span): boolean {
  const { file, start = -1, end = -1 } = place as Partial<Span>;
  return file === outer.file && outer.start <= start && end <= outer.end;
}

/** What the source calls a variable at a place, or at the user's call that led there. */
export function namesInScope(
  { names = [] }: VariableNotes,
  place: NotedPlace | undefined,
): string[] {
  const places = [place, place?.caller].filter((each) => typeof each === "object");
  return names
    .filter(({ scope }) => scope === undefined || places.some((each) => isWithin(each, scope)))
    .map(({ name }) => name);
}

/** A place in the library, as it is once its code has been moved. */
export function calledFrom(place: NotedPlace, caller: Caller): NotedPlace {
  return { ...place, caller };
}
