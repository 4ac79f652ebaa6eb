/** What a pattern asks of a value, one level deep, and the code that takes that level apart. */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { intLiteral } from "../../ir/build.js";
import type { Atom, Literal } from "../../ir/ir.js";
import type { Pattern, Type } from "../../types/typed.js";
import { CONS_TAG, type Layouts, NIL_TAG } from "../layouts.js";
import { lowerLiteral } from "../literals.js";
import type { Frame } from "../unit.js";

/** The subpatterns in `parts` go with the parts of the value, in order. */
export type Test =
  /** The only form that the type has: a pair, a signal, or its one constructor. */
  | { readonly kind: "only"; readonly parts: readonly Pattern[] }
  | { readonly kind: "constructor"; readonly tag: number; readonly parts: readonly Pattern[] }
  | { readonly kind: "int"; readonly value: bigint; readonly parts: readonly [] }
  /** A float, or a string that is not empty. */
  | { readonly kind: "equal"; readonly literal: Literal; readonly parts: readonly [] }
  /** Its parts are alternatives, each for the whole value. */
  | { readonly kind: "either"; readonly parts: readonly Pattern[] }
  /** Without parts, the empty string; else its first code point and its rest. */
  | { readonly kind: "text"; readonly parts: readonly Pattern[] };

function constructorTest(
  layouts: Layouts,
  type: Type,
  tag: number,
  parts: readonly Pattern[],
): Test {
  if (layouts.family(type).shapes.length === 1) return { kind: "only", parts };
  if (layouts.repr(type) === "int") return { kind: "int", value: BigInt(tag), parts: [] };
  return { kind: "constructor", tag, parts };
}

/** Gives nothing for a pattern that every value fits without being looked at. */
export function testOf(layouts: Layouts, pattern: Pattern): Test | undefined {
  switch (pattern.kind) {
    case "wildcard":
    case "bind":
      return undefined;
    case "literal": {
      if (pattern.literal.kind === "unit") return undefined;
      const literal = lowerLiteral(pattern.literal);
      if (literal.kind === "int") return { kind: "int", value: literal.value, parts: [] };
      if (literal.kind === "string" && literal.bytes === "") return { kind: "text", parts: [] };
      return { kind: "equal", literal, parts: [] };
    }
    case "or":
      return { kind: "either", parts: pattern.alternatives };
    case "pair":
      return { kind: "only", parts: [pattern.first, pattern.second] };
    case "signal":
      return { kind: "only", parts: [pattern.head, pattern.tail] };
    case "string":
      return { kind: "text", parts: [pattern.first, pattern.rest] };
    case "constructor":
      return constructorTest(layouts, pattern.type, pattern.tag, pattern.fields);
    case "list": {
      const [first, ...items] = pattern.items;
      if (!first) return { kind: "constructor", tag: NIL_TAG, parts: [] };
      return { kind: "constructor", tag: CONS_TAG, parts: [first, { ...pattern, items }] };
    }
  }
}

export function emitIsEqual(frame: Frame, value: Atom, literal: Literal, place: Place): Atom {
  return frame.primitive(
    literal.kind === "float" ? "float_eq" : "string_eq",
    [value, literal],
    place,
    "test",
  );
}

/** Part 0 of a string that is not empty is its first code point, and part 1 the rest. */
export function emitStringPart(
  frame: Frame,
  text: Atom,
  index: number,
  place: Place,
  hint: string,
): Atom {
  const start = intLiteral(0);
  const size = frame.primitive("string_point_size", [text, start], place, "size");
  if (index === 0) return frame.primitive("string_copy", [text, start, size], place, hint);
  return frame.primitive("string_suffix", [text, size], place, hint);
}
