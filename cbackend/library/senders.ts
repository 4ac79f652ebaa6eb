/** The function `app_send_NAME` of each channel that the host may feed. */
import { CHANNELS, type ChannelRow, type Outside } from "../../src/ir/outside.js";
import { libraryRows } from "../emit/outside.js";
import { SENT_TYPES } from "../foreign/wrappers.js";

export interface Sender {
  readonly row: ChannelRow;
  /** For the header. */
  readonly declaration: string;
  readonly definition: string;
}

const COMMENTS: ReadonlyMap<ChannelRow, string> = new Map<ChannelRow, string>([
  [CHANNELS.console, "Takes a step for a line of `console`, given without its ending."],
  [CHANNELS.keyboard, 'Takes a step for a key: one character, or a name such as "ArrowUp".'],
  [CHANNELS.console_closed, "Takes a step for `console_closed`."],
]);

function parametersOf({ value }: ChannelRow): string {
  if (value === "string") return "const char *text, size_t size";
  return value === "unit" ? "void" : `${SENT_TYPES[value]} value`;
}

function callOf({ value, isKeys }: ChannelRow, index: number): string {
  if (value === "string") return `rz_host_send_${isKeys ? "key" : "text"}(${index}, text, size)`;
  if (value === "float") return `rz_host_send(${index}, rzw_float_value(value))`;
  return `rz_host_send(${index}, rzw_int_value(${value === "unit" ? "0" : "value"}))`;
}

/** Clocks and handles, which have an argument, get no events from the host. */
export function sendersOf(outside: Outside, prefix: string): Sender[] {
  const rows = libraryRows(outside);
  return outside.channels
    .filter(({ argument }) => argument === undefined)
    .map((row) => {
      const head = `${prefix}_status ${prefix}_send_${row.name}(${parametersOf(row)})`;
      const comment =
        COMMENTS.get(row) ?? `Takes a step for an event of \`@extern("${row.name}")\`.`;
      return {
        row,
        declaration: `/* ${comment} */\n${head};\n`,
        definition: `${head} {\n  return ${callOf(row, rows.indexOf(row))};\n}\n`,
      };
    });
}
