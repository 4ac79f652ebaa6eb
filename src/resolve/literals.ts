/** The values of constants. */
import type { Constant, Range } from "../../grammar/tree.js";
import { abbreviate } from "../support/diagnostics/wording.js";
import type { Literal } from "./primitives.js";

export type Report = (range: Range, message: string, hint?: string) => void;

const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\",
  '"': '"',
  n: "\n",
  r: "\r",
  t: "\t",
};

const GREATEST_INT = 2n ** 63n - 1n;
const LEAST_INT = -(2n ** 63n);
const ALL_BITS = 2n ** 64n - 1n;

const INTEGER = /^(-?)(0[xb]|)0*(.+)$/i;

export function literalOf(constant: Constant, report: Report): Literal {
  switch (constant.type) {
    case "bool":
      return { kind: "bool", value: constant.text === "true" };
    case "integer":
      return { kind: "int", digits: integerDigits(constant, report) };
    case "float":
      if (!Number.isFinite(Number(constant.text.replaceAll("_", "")))) {
        report(constant, "this number is too large for a Float");
      }
      return { kind: "float", digits: constant.text.replaceAll("_", "") };
    case "string":
      return { kind: "string", text: unescape(constant, report) };
  }
}

/** Hexadecimal and binary digits may fill all 64 bits, the sign bit too. */
function integerDigits(constant: Constant, report: Report): string {
  const [, sign, radix, digits] = INTEGER.exec(constant.text.replaceAll("_", "")) ?? [];
  if (digits.length <= 64) {
    const magnitude = BigInt(radix + digits);
    const value = sign === "-" ? -magnitude : magnitude;
    const greatest = radix === "" ? GREATEST_INT : ALL_BITS;
    if (value >= LEAST_INT && value <= greatest) return String(BigInt.asIntN(64, value));
  }
  const hint = `an Int runs from ${LEAST_INT} to ${GREATEST_INT}`;
  report(constant, "this number does not fit in the 64 bits of an Int", hint);
  return "0";
}

function unescape({ text, start }: Constant, report: Report): string {
  const replace = (escape: string, hex: string | undefined, offset: number): string => {
    const range = { start: start + 1 + offset, end: start + 1 + offset + escape.length };
    if (hex === undefined) {
      const character = ESCAPES[escape[1]] as string | undefined;
      if (character !== undefined) return character;
      const hint = 'the escapes are \\\\, \\", \\n, \\r, \\t, \\u{hex} and \\(expression)';
      report(range, `\`${escape}\` is not an escape`, hint);
      return "";
    }
    const point = parseInt(hex, 16);
    if (point <= 0x10ffff && (point < 0xd800 || point > 0xdfff)) return String.fromCodePoint(point);
    const hint = "code points run up to 10FFFF, without the surrogates D800 to DFFF";
    report(range, `\`${abbreviate(escape)}\` is not a Unicode character`, hint);
    return "";
  };
  return text.slice(1, -1).replace(/\\(?:u\{([0-9A-Fa-f]+)\}|[^])/gu, replace);
}
