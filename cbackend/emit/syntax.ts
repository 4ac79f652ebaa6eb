/** C's spelling of names, literals and types. */
import type { Place } from "../../src/support/diagnostics/diagnostic.js";
import type { Repr, ValueRepr, Variable } from "../../src/ir/ir.js";
import { textToBytes } from "../../src/support/values/bytes.js";

const LONGEST_HINT = 48;
/** A hint that needs no change, as most do. */
const PLAIN_WORD = /^[A-Za-z0-9]{1,32}$/;
const LEAST_INT = -(2n ** 63n);

/** The letter and the number make the name unique and unlike any of C's; the hint is for people. */
export function identifier(letter: string, number: number, hint: string): string {
  const words = hint.match(/[A-Za-z0-9]+/g) ?? [];
  return [`${letter}${number}`, ...words].join("_").slice(0, LONGEST_HINT);
}

export function variableName({ id, name }: Variable): string {
  return PLAIN_WORD.test(name) ? `v${id}_${name}` : identifier("v", id, name);
}

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "?": "\\?",
};

/** An octal escape has three digits, so it never swallows what follows; `\?` stops trigraphs. */
export function bytesLiteral(bytes: string): string {
  const escaped = bytes.replace(/[^ -~]|["\\?]/g, (byte) => {
    return ESCAPES[byte] ?? `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  });
  return `"${escaped}"`;
}

export function textLiteral(text: string): string {
  return bytesLiteral(textToBytes(text));
}

export function intLiteral(value: bigint): string {
  return value === LEAST_INT ? "INT64_MIN" : String(value);
}

export function floatLiteral(value: number): string {
  if (Number.isNaN(value)) return "RZ_NAN";
  if (value < 0 || Object.is(value, -0)) return `-${floatLiteral(-value)}`;
  if (value === Infinity) return "RZ_INFINITY";
  const text = String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

export function placeFields({ file, line, column }: Place): string {
  return `${textLiteral(file)}, ${line}, ${column}`;
}

export const C_TYPES: Readonly<Record<Repr, string>> = {
  int: "int64_t",
  float: "double",
  ref: "rz_ref",
  token: "rz_ref",
  hole: "rz_hole",
};

/** The member of `rz_word` that holds each representation. */
export const MEMBERS: Readonly<Record<ValueRepr, string>> = {
  int: "integer",
  float: "real",
  ref: "ref",
};

export function declaration(variable: Variable): string {
  return `${C_TYPES[variable.repr]} ${variableName(variable)}`;
}

export function toWord(value: string, repr: ValueRepr): string {
  return `RZ_${MEMBERS[repr].toUpperCase()}(${value})`;
}

export function fromWord(word: string, repr: ValueRepr): string {
  return `${word}.${MEMBERS[repr]}`;
}

export function field(cell: string, slot: number, repr: ValueRepr): string {
  return fromWord(`RZ_FIELDS(${cell})[${slot}]`, repr);
}

export function call(callee: string, args: readonly string[]): string {
  return `${callee}(${args.join(", ")})`;
}
