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

export function literalOf(constant: Constant, report: Report): Literal {
  switch (constant.type) {
    case "bool":
      return { kind: "bool", value: constant.text === "true" };
    case "integer":
      return { kind: "int", digits: integerDigits(constant, report) };
    case "float":
      if (!Number.isFinite(Number(constant.text))) {
        report(constant, "this number is too large for a Float");
      }
      return { kind: "float", digits: constant.text };
    case "string":
      return { kind: "string", text: unescape(constant, report) };
  }
}

function integerDigits(constant: Constant, report: Report): string {
  const digits = constant.text.replace(/^(-?)0+(?=\d)/, "$1");
  if (digits.length <= String(LEAST_INT).length) {
    const value = BigInt(digits);
    if (value >= LEAST_INT && value <= GREATEST_INT) return String(value);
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
      const hint = 'the escapes are \\\\, \\", \\n, \\r, \\t and \\u{hex}';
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
