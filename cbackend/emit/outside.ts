/** The rows of the outside, as `runtime-c/world/world.h` declares them, and their primitives. */
import { badArgument } from "../../src/events/script.js";
import { needsFormat2 } from "../../src/events/format.js";
import { CHANNELS, featuresOf, scriptedRows, takesArguments } from "../../src/ir/outside.js";
import type { CallRow, ChannelRow, FeatureName } from "../../src/ir/outside.js";
import type { Outside, OutsideType } from "../../src/ir/outside.js";
import { isPrimitiveName, PRIMITIVES } from "../../src/ir/primitives.js";
import { primitiveNameOf } from "../../src/ir/row-names.js";
import { textLiteral } from "./syntax.js";
import type { Writer } from "./writer.js";

/** How a type is held in generated code, and how it goes into an `rz_value` and comes out of one. */
interface Passing {
  readonly type: string;
  wrap(name: string): string;
  readonly unwrap: string;
}

const INTEGER: Passing = {
  type: "int64_t",
  wrap: (name) => `{.type = RZ_VALUE_INT, .integer = ${name}}`,
  unwrap: "result.integer",
};

const PASSING: Readonly<Record<OutsideType, Passing>> = {
  int: INTEGER,
  handle: INTEGER,
  unit: { ...INTEGER, unwrap: "0" },
  bool: { ...INTEGER, unwrap: "result.integer != 0" },
  float: {
    type: "double",
    wrap: (name) => `{.type = RZ_VALUE_FLOAT, .real = ${name}}`,
    unwrap: "result.real",
  },
  string: {
    type: "rz_ref",
    wrap: (name) => `rz_call_text(${name})`,
    unwrap: "rz_string_of_bytes(result.text, result.size)",
  },
};

function typeConstant(type: OutsideType): string {
  return `RZ_TYPE_${type.toUpperCase()}`;
}

function driverOf(feature: FeatureName): string {
  return `rzw_${feature}_driver`;
}

function rowInitialiser(row: ChannelRow, isHeld: boolean, isLibrary: boolean): string {
  const members = {
    name: textLiteral(row.name),
    word: row.word && textLiteral(row.word),
    type: typeConstant(row.value),
    is_held: isHeld,
    is_standing: row.number !== undefined,
    is_clock: row.isClock,
    is_keys: row.isKeys,
    least: row.argument?.least,
    most: row.argument?.most,
    bad_argument: row.argument && textLiteral(isLibrary ? "" : badArgument(row)),
    driver: isHeld && !isLibrary && row.feature && `&${driverOf(row.feature)}`,
  };
  const given = Object.entries(members).filter(([, value]) => value);
  return `{${given.map(([name, value]) => `.${name} = ${value}`).join(", ")}},`;
}

/** A library reads no script, so it has only the rows that it holds or whose index C knows. */
export function libraryRows(outside: Outside): ChannelRow[] {
  const needed = new Set<ChannelRow>([...Object.values(CHANNELS), ...outside.channels]);
  return scriptedRows(outside).filter((row) => needed.has(row));
}

/** A library has no drivers: its host sends the events. */
export function writeOutsideTables(
  out: Writer,
  outside: Outside,
  rows: readonly ChannelRow[],
  isLibrary = false,
): void {
  const drivers = isLibrary ? [] : featuresOf(outside).map(driverOf);
  for (const driver of drivers) out.line(`extern const rzw_driver ${driver};`);
  const addresses = [...drivers.map((driver) => `&${driver}`), "NULL"].join(", ");
  const describe = (): void => {
    out.line(`.drivers = (const rzw_driver *const[]){${addresses}},`);
    out.line(`.takes_arguments = ${takesArguments({ outside })},`);
    out.line(`.needs_format_2 = ${needsFormat2(outside)},`);
  };
  out.braces("const rz_outside_description rz_outside =", describe, "};");
  const writeRows = (): void => {
    for (const row of rows) {
      out.line(rowInitialiser(row, outside.channels.includes(row), isLibrary));
    }
    out.line("{.name = NULL},");
  };
  out.braces("const rz_channel_row rz_channel_rows[] =", writeRows, "};");
}

function writeOpener(out: Writer, row: ChannelRow, index: number): void {
  const name = primitiveNameOf(row);
  const isToldPlace = isPrimitiveName(name) && PRIMITIVES[name].fails;
  const params = [row.argument && "int64_t argument", isToldPlace && "rz_place place"];
  const list = params.filter(Boolean).join(", ") || "void";
  const address = `{&rz_channel_rows[${index}], ${row.argument ? "argument" : 0}}`;
  const place = isToldPlace ? "place" : "rz_program.place";
  out.braces(`static rz_ref rz_${name}(${list})`, () => {
    out.line(`static const rz_shape shape = RZ_OPENED_CHANNEL_SHAPE(${textLiteral(row.name)});`);
    out.line(`return rz_channel_open(&shape, (rz_address)${address}, ${place});`);
  });
}

function writeCaller(out: Writer, row: CallRow): void {
  const { name, params, result } = row;
  const declared = params.map((type, index) => `${PASSING[type].type} arg${index}, `).join("");
  const args = params.map((type, index) => PASSING[type].wrap(`arg${index}`));
  const members = [textLiteral(name), `rzw_call_${name}`, typeConstant(result), params.length];
  out.line(`rzw_handler rzw_call_${name};`);
  const head = `static ${PASSING[result].type} rz_${primitiveNameOf(row)}`;
  out.braces(`${head}(${declared}rz_place place)`, () => {
    // C has no empty array.
    out.line(`static const rz_type params[] = {${params.map(typeConstant).join(", ") || 0}};`);
    out.line(`static const rz_call_row row = {${members.join(", ")}, params};`);
    out.line(`rz_value args[] = {${args.join(", ") || "{0}"}};`);
    out.line("rz_value result = rz_call(&row, args, place);");
    out.line(`return ${PASSING[result].unwrap};`);
  });
}

/** The primitives `open_NAME` and `call_NAME`. */
export function writeRowPrimitives(
  out: Writer,
  outside: Outside,
  rows: readonly ChannelRow[],
): void {
  for (const row of outside.channels.filter(({ number }) => number === undefined)) {
    writeOpener(out, row, rows.indexOf(row));
  }
  for (const row of outside.calls.filter(({ feature }) => feature)) writeCaller(out, row);
}
