/** The table of channels, as `runtime-c/world/world.h` declares it, and what opens them. */
import { badArgument } from "../../src/events/script.js";
import { type ChannelRow, OPENED_CHANNELS, STANDING_CHANNELS } from "../../src/ir/outside.js";
import type { Outside } from "../../src/ir/outside.js";
import { textLiteral } from "./syntax.js";
import type { Writer } from "./writer.js";

/** A script may name a row that the program does not hold, so all of the library's are there. */
const ROWS = [...STANDING_CHANNELS, ...OPENED_CHANNELS];

function rowInitialiser(row: ChannelRow, isHeld: boolean): string {
  const members = {
    name: textLiteral(row.name),
    word: row.word && textLiteral(row.word),
    type: `RZ_TYPE_${row.value.toUpperCase()}`,
    is_held: isHeld,
    is_standing: row.number !== undefined,
    is_clock: row.isClock,
    is_keys: row.isKeys,
    least: row.argument?.least,
    most: row.argument?.most,
    bad_argument: row.argument && textLiteral(badArgument(row)),
  };
  const given = Object.entries(members).filter(([, value]) => value);
  return `{${given.map(([name, value]) => `.${name} = ${value}`).join(", ")}},`;
}

export function writeChannelRows(out: Writer, { channels }: Outside): void {
  const writeRows = (): void => {
    for (const row of ROWS) out.line(rowInitialiser(row, channels.includes(row)));
    out.line("{.name = NULL},");
  };
  out.braces("const rz_channel_row rz_channel_rows[] =", writeRows, "};");
}

/** The primitives `open_NAME`. A clock always opens, so it is told no place. */
export function writeOpeners(out: Writer, { channels }: Outside): void {
  for (const row of channels.filter(({ number }) => number === undefined)) {
    const params = [row.argument && "int64_t argument", !row.isClock && "rz_place place"];
    const address = `{&rz_channel_rows[${ROWS.indexOf(row)}], ${row.argument ? "argument" : 0}}`;
    const place = row.isClock ? "rz_program.place" : "place";
    out.braces(`static rz_ref rz_open_${row.name}(${params.filter(Boolean).join(", ")})`, () => {
      out.line(`static const rz_shape shape = RZ_OPENED_CHANNEL_SHAPE(${textLiteral(row.name)});`);
      out.line(`return rz_channel_open(&shape, (rz_address)${address}, ${place});`);
    });
  }
}
