/** The text of `runtime-c/shared.h`: what the C runtime and the TypeScript must agree on. */
import { CLOSED_OUTPUT_STATUS, LIMITS, LINE_TOO_LONG } from "../src/events/limits.js";
import { MESSAGES } from "../src/events/script.js";
import { MAX_FIELDS } from "../src/ir/ir.js";
import { CHARGES } from "../src/ir/memory.js";
import {
  CHANNELS,
  LIBRARY_OUTSIDE,
  FIRST_OWN_CHANNEL,
  OUTSIDE_TYPES,
  scriptedRows,
  STANDING_CHANNELS,
} from "../src/ir/outside.js";
import { MAX_TEXT_BYTES } from "../src/support/source.js";

function macroCase(name: string): string {
  return name.replace(/[A-Z]/g, "_$&").toUpperCase();
}

export function sharedHeader(): string {
  const macros = [
    ["RZ_FIRST_OWN_CHANNEL", FIRST_OWN_CHANNEL],
    ["RZ_MAX_FIELDS", MAX_FIELDS],
    ...Object.entries(CHARGES).map(([name, bytes]) => [`RZ_CHARGE_OF_${macroCase(name)}`, bytes]),
    ["RZ_STANDING_CHANNELS", STANDING_CHANNELS.length],
    ...STANDING_CHANNELS.map(({ name, number }) => [`RZ_${macroCase(name)}_CHANNEL`, number]),
    ["RZ_CONSOLE_CLOSED_ROW", scriptedRows(LIBRARY_OUTSIDE).indexOf(CHANNELS.console_closed)],
    ...Object.entries(LIMITS).map(([name, limit]) => [`RZW_${macroCase(name)}`, limit]),
    ["RZW_MAX_SCRIPT_BYTES", MAX_TEXT_BYTES],
    ["RZW_STATUS_CLOSED_OUTPUT", CLOSED_OUTPUT_STATUS],
    ["RZW_LINE_TOO_LONG", LINE_TOO_LONG],
    ...Object.entries(MESSAGES).map(([name, text]) => [`RZW_SAYS_${macroCase(name)}`, text]),
  ];
  return [
    "/* Generated from `cbackend/shared-header.ts` by `npx vitest run shared-header -u`. */",
    "/* clang-format off */",
    "#ifndef RZ_SHARED_H",
    "#define RZ_SHARED_H",
    "",
    "typedef enum {",
    ...OUTSIDE_TYPES.map((type) => `  RZ_TYPE_${macroCase(type)},`),
    "} rz_type;",
    "",
    ...macros.map(([name, value]) => `#define ${name} ${JSON.stringify(value)}`),
    "",
    "#endif\n",
  ].join("\n");
}
