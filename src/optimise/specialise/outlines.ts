/** The outline of a value: the closures and constructors that it is known to be made of. */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { type Builder, valueReprOf } from "../../ir/build.js";
import type { Atom, DataShape, ValueRepr, Variable } from "../../ir/ir.js";
import { type Definitions, knownClosure, knownData } from "../known-values.js";

export type Outline =
  | { readonly kind: "unknown"; readonly repr: ValueRepr; readonly name: string }
  | { readonly kind: "closure"; readonly callee: string; readonly parts: readonly Outline[] }
  | { readonly kind: "data"; readonly shape: DataShape; readonly parts: readonly Outline[] };

const MAX_DEPTH = 4;

export function unknown(atom: Atom): Outline {
  return {
    kind: "unknown",
    repr: valueReprOf(atom),
    name: atom.kind === "variable" ? atom.name : "part",
  };
}

/** A closure, with the closures that it captures and calls. */
export function closureOutline(
  atom: Atom,
  definitions: Definitions,
  isCalled: (callee: string, index: number) => boolean,
  depth = 0,
): Outline {
  const closure = depth < MAX_DEPTH ? knownClosure(atom, definitions) : undefined;
  if (!closure) return unknown(atom);
  const { callee } = closure;
  const parts = closure.args.map((arg, index) =>
    isCalled(callee, index) ? closureOutline(arg, definitions, isCalled, depth + 1) : unknown(arg),
  );
  return { kind: "closure", callee, parts };
}

/** A constructor of a type that is not recursive, with the tuples in it. */
export function dataOutline(atom: Atom, definitions: Definitions, depth = 0): Outline {
  const data = depth < MAX_DEPTH ? knownData(atom, definitions) : undefined;
  if (!data || data.shape.recursive || (depth > 0 && !data.shape.alone)) return unknown(atom);
  return {
    kind: "data",
    shape: data.shape,
    parts: data.args.map((arg) => dataOutline(arg, definitions, depth + 1)),
  };
}

export function leavesOf(outline: Outline): (Outline & { kind: "unknown" })[] {
  return outline.kind === "unknown" ? [outline] : outline.parts.flatMap(leavesOf);
}

/** The atoms at the leaves of a value that has the outline. Data that is not known is read. */
export function takeApart(
  out: Builder,
  atom: Atom,
  outline: Outline,
  definitions: Definitions,
  place: Place,
): Atom[] {
  if (outline.kind === "unknown") return [atom];
  const known =
    outline.kind === "closure" ? knownClosure(atom, definitions) : knownData(atom, definitions);
  return outline.parts.flatMap((part, index) => {
    const field =
      outline.kind === "data" && !known
        ? out.project(atom, outline.shape, index, place)
        : known!.args[index];
    return takeApart(out, field, part, definitions, place);
  });
}

/** Builds the value from the front of `leaves`, which it shortens. */
export function putTogether(
  out: Builder,
  outline: Outline,
  leaves: Variable[],
  place: Place,
  name: string,
): Atom {
  if (outline.kind === "unknown") return leaves.shift()!;
  const args = outline.parts.map((part) => putTogether(out, part, leaves, place, name));
  if (outline.kind === "data") return out.construct(outline.shape, args, place, name);
  if (args.length === 0) return { kind: "function", name: outline.callee };
  return out.bind(name, "ref", { kind: "pap", callee: outline.callee, args }, place);
}

/** Text that tells apart the outlines which one parameter can have. */
export function describe(outline: Outline): string {
  if (outline.kind === "unknown") return "_";
  const name = outline.kind === "closure" ? outline.callee : outline.shape.name;
  return outline.parts.length === 0 ? name : `${name}[${outline.parts.map(describe).join(",")}]`;
}
