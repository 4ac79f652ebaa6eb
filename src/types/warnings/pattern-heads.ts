/** Every pattern seen as a constructor with fields, and such constructors in source syntax. */
import { CONS_TAG, builtinName } from "../../resolve/primitives.js";
import { type DataTypes, fieldNamesOf } from "../../resolve/type.js";
import { printType } from "../print.js";
import type { Literal, Pattern, Type } from "../typed.js";
import { subpatterns } from "../walk.js";

/** Its key is how it is written: a constant, the name of a constructor, `::` or `,`. */
export interface Head {
  readonly key: string;
  readonly arity: number;
  /** The names of a record's fields. */
  readonly labels?: readonly string[];
}

export interface View {
  readonly head: Head;
  readonly fields: readonly Pattern[];
}

const atom = (key: string): Head => ({ key, arity: 0 });

export const ANYTHING = atom("_");
const PAIR: Head = { key: ",", arity: 2 };
const CONS: Head = { key: "::", arity: 2 };
const NIL = atom("[]");
const LAST_CODE_POINT = 0x10ffff;

/** Undefined if the pattern matches everything. `splitsStrings` reads `"ab"` as `"a" :: "b"`. */
export function viewOf(
  pattern: Pattern,
  splitsStrings: boolean,
  dataTypes: DataTypes,
): View | undefined {
  switch (pattern.kind) {
    case "wildcard":
    case "bind":
      return undefined;
    case "or":
      throw new Error("alternatives are viewed one at a time");
    case "literal": {
      const { literal } = pattern;
      if (!splitsStrings || literal.kind !== "string" || literal.text === "") {
        return { head: atom(literalKey(literal)), fields: [] };
      }
      const [first] = literal.text;
      const texts = [first, literal.text.slice(first.length)];
      return {
        head: CONS,
        fields: texts.map((text) => ({ ...pattern, literal: { kind: "string", text } })),
      };
    }
    case "pair":
      return { head: PAIR, fields: [pattern.first, pattern.second] };
    case "list":
      if (pattern.items.length === 0) return { head: NIL, fields: [] };
      return {
        head: CONS,
        fields: [pattern.items[0], { ...pattern, items: pattern.items.slice(1) }],
      };
    case "constructor":
      return {
        head: constructorHead(pattern.type, pattern.tag, dataTypes),
        fields: pattern.fields,
      };
    case "signal":
      return { head: CONS, fields: [pattern.head, pattern.tail] };
    case "string":
      return { head: CONS, fields: [innermostFirst(pattern.first), pattern.rest] };
  }
}

/** On one code point, a `p :: q` that can match at all matches what `p` does. */
function innermostFirst(pattern: Pattern): Pattern {
  if (pattern.kind === "or") {
    const possible = pattern.alternatives.filter((each) => matchesLength(each, 1));
    return { ...pattern, alternatives: possible.map(innermostFirst) };
  }
  return pattern.kind === "string" ? innermostFirst(pattern.first) : pattern;
}

/** The sides of a pattern's outermost bars, or else the pattern itself. */
export function alternativesOf(pattern: Pattern): Pattern[] {
  return pattern.kind === "or" ? pattern.alternatives.flatMap(alternativesOf) : [pattern];
}

/** False if it asks the head of a string to be anything but one code point. */
export function canMatch(pattern: Pattern): boolean {
  if (pattern.kind === "string") return matchesLength(pattern.first, 1) && canMatch(pattern.rest);
  if (pattern.kind === "or") return pattern.alternatives.some(canMatch);
  return subpatterns(pattern).every(canMatch);
}

function matchesLength(pattern: Pattern, codePoints: number): boolean {
  if (pattern.kind === "or") {
    return pattern.alternatives.some((each) => matchesLength(each, codePoints));
  }
  if (pattern.kind === "string") {
    const { first, rest } = pattern;
    return codePoints > 0 && matchesLength(first, 1) && matchesLength(rest, codePoints - 1);
  }
  if (pattern.kind !== "literal" || pattern.literal.kind !== "string") return true;
  return [...pattern.literal.text].length === codePoints;
}

function literalKey(literal: Literal): string {
  switch (literal.kind) {
    case "int":
      return literal.digits;
    case "float":
      return String(Number(literal.digits)).replace(/^-?\d+$/, "$&.0");
    case "string":
      return JSON.stringify(literal.text).replace(/\\(?:u(\w{4})|.)/g, sourceEscape);
    case "bool":
      return String(literal.value);
    case "unit":
      return "()";
  }
}

function sourceEscape(escape: string, hex: string | undefined): string {
  if (hex !== undefined) return `\\u{${hex}}`;
  return { "\\b": "\\u{8}", "\\f": "\\u{c}" }[escape] ?? escape;
}

function constructorHead(type: Type, tag: number, dataTypes: DataTypes): Head {
  if (builtinName(type) === "List") return tag === CONS_TAG ? CONS : NIL;
  const constructor = dataTypes.of(type)?.constructors[tag];
  if (constructor === undefined) throw new Error(`no constructor ${tag} of ${printType(type)}`);
  const { symbol, fields } = constructor;
  return { key: symbol.name, arity: fields.length, labels: fieldNamesOf(constructor) };
}

/** A head of the type that is not among the given keys, if there is one. */
export function missingHead(
  type: Type,
  present: ReadonlyMap<string, unknown>,
  splitsStrings: boolean,
  dataTypes: DataTypes,
): Head | undefined {
  for (const head of headsOf(type, splitsStrings, dataTypes)) {
    if (!present.has(head.key)) return head;
  }
  return undefined;
}

/** Endless for a type with endlessly many constants. */
function* headsOf(type: Type, splitsStrings: boolean, dataTypes: DataTypes): Generator<Head> {
  const name = builtinName(type);
  if (name === "Bool") yield* [atom("true"), atom("false")];
  else if (name === "Int") for (let count = 0; ; count++) yield atom(String(count));
  else if (name === "Float") for (let count = 0; ; count++) yield atom(`${count}.0`);
  else if (name === "String" && splitsStrings) yield* [atom('""'), CONS];
  else if (name === "String") yield* codePointHeads();
  for (const tag of dataTypes.of(type)?.constructors.keys() ?? []) {
    yield constructorHead(type, tag, dataTypes);
  }
}

/** Each is one code point, so that it can also stand for the head of a string. */
function* codePointHeads(): Generator<Head> {
  for (let code = "a".charCodeAt(0); code <= LAST_CODE_POINT; code++) {
    const text = String.fromCodePoint(code);
    if (/\p{L}/u.test(text)) yield atom(literalKey({ kind: "string", text }));
  }
  yield ANYTHING;
}

/** The heads are in prefix order; fields past their end are `_`. */
export function printExample(heads: readonly Head[]): string {
  let next = 0;
  function print(): { key: string; text: string } {
    const { key, arity, labels } = heads.at(next++) ?? ANYTHING;
    const fields = Array.from({ length: arity }, print);
    const [first, second] = fields;
    if (arity === 0) return { key, text: key };
    if (labels !== undefined) {
      const told = labels.flatMap((label, at) =>
        fields[at].key === ANYTHING.key ? [] : `${label} = ${fields[at].text}`,
      );
      if (told.length === 0) return { key: ANYTHING.key, text: ANYTHING.key };
      return { key, text: `{ ${told.join(", ")} }` };
    }
    if (key === PAIR.key) {
      const rest = second.key === key ? second.text.slice(1) : `${second.text})`;
      return { key, text: `(${first.text}, ${rest}` };
    }
    if (key !== CONS.key) {
      return { key, text: `${key}(${fields.map(({ text }) => text).join(", ")})` };
    }
    if (second.key === NIL.key) {
      const rest = second.text === NIL.key ? "]" : `, ${second.text.slice(1)}`;
      return { key: NIL.key, text: `[${first.text}${rest}` };
    }
    return { key, text: `${first.key === key ? `(${first.text})` : first.text} :: ${second.text}` };
  }
  return print().text;
}
