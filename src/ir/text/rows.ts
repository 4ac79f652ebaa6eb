/** The lines of a `.rcir` file that hold the two tables of the outside. */
import { LIBRARY_OUTSIDE, type Outside } from "../outside.js";
import { isCallRow, primitiveNameOf, type Row, rowOfPrimitive } from "../row-names.js";
import { type Line, quoted } from "./line.js";

/** A standing channel is not opened, so it has no list of arguments. */
function signatureOf(row: Row): string {
  if (isCallRow(row)) return `(${row.params.join(", ")}): ${row.result}`;
  return row.number === undefined
    ? `(${row.argument ? "int" : ""}): ${row.value}`
    : `: ${row.value}`;
}

export function printRows({ calls, channels }: Outside): string {
  const line = (keyword: string, row: Row): string =>
    `${keyword} ${row.feature === "foreign" ? primitiveNameOf(row) : row.name} ${signatureOf(row)}\n`;
  return [
    ...calls.map((row) => line("call", row)),
    ...channels.map((row) => line("channel", row)),
  ].join("");
}

/** Reads what follows the keyword, where a foreign row goes by its primitive. The types must be those that the back ends implement. */
export function readRow(line: Line, keyword: "call" | "channel"): Row {
  const rows: readonly Row[] = LIBRARY_OUTSIDE[`${keyword}s`];
  const name = line.name(`the name of a ${keyword}`);
  const row =
    rows.find((each) => each.name === name) ??
    rowOfPrimitive(name) ??
    line.failUnknown(
      keyword,
      name,
      rows.map((each) => each.name),
    );
  let written = "";
  while (line.peek() !== "") written += line.next("a type");
  if (written !== signatureOf(row).replaceAll(" ", "")) {
    line.fail(`the types of ${quoted(name)} are \`${signatureOf(row)}\``);
  }
  return row;
}
