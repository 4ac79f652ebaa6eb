/** Values as the debugger shows them. A cell is its number, its name and its fields. */
import { abbreviate } from "../../../src/support/diagnostics/wording.js";
import type { Repr } from "../../../src/ir/ir.js";
import { formatVector } from "../../../src/support/values/arrays.js";
import { bytesToText, MAX_POINT_BYTES, quoteBytes } from "../../../src/support/values/bytes.js";
import { formatFloat } from "../../../src/support/values/float.js";
import { FREED, IMMORTAL, isReference, reprOfField } from "../../heap/cell.js";
import type { Cell, Layout, Value } from "../../model.js";
import { constructorOf, enumerationOfField } from "../../heap/enumerations.js";
import { isOnFreeList } from "../../heap/pool.js";
import { bytesBetween, type Text } from "../../heap/text.js";
import { isToken } from "../../heap/tokens.js";
import { type Enumeration, withFields } from "../../../src/ir/notes.js";

const MOST_CHARACTERS = 60;
const MOST_FIELDS = 12;

export function nameOf({ kind, name, extents }: Layout): string {
  if (extents) return `${name} ${kind} ${formatVector(extents)}`;
  if (name === "" || name === kind) return kind;
  return kind === "data" ? name : `${kind} ${name}`;
}

/** The names of a record's fields. */
export function labelsOf({ shape }: Layout): readonly string[] | undefined {
  return shape?.kind === "data" ? shape.labels : undefined;
}

export function showBytes(text: Text): string {
  const start = bytesBetween(text, 0, MAX_POINT_BYTES * MOST_CHARACTERS);
  return abbreviate(bytesToText(quoteBytes(start)), MOST_CHARACTERS);
}

/** The cells that this one holds a reference to, by field. A token holds none. */
export function forEachHeld(cell: Cell, visit: (held: Cell, field: number) => void): void {
  if (cell.freedAt !== undefined && !isOnFreeList(cell)) return;
  cell.fields.forEach((field, index) => {
    if (isReference(field) && field.count !== IMMORTAL) visit(field, index);
  });
}

/** Shows the contents of at most `cells` cells, and only the numbers of the others. */
export function showValue(
  root: Value,
  rootRepr: Repr = "ref",
  cells = 1,
  rootEnumeration?: Enumeration,
): string {
  let left = cells;
  const show = (value: Value, repr: Repr | undefined, enumeration?: Enumeration): string => {
    const constructor = constructorOf(value, enumeration);
    if (constructor !== undefined) return constructor;
    if (!isReference(value)) return repr === "float" ? formatFloat(Number(value)) : String(value);
    if (value.count === IMMORTAL) {
      return value.fields.length === 0 || left-- > 0
        ? contents(value, enumeration)
        : `${nameOf(value.layout)}(…)`;
    }
    if (isOnFreeList(value)) return `#${value.id} (${nameOf(value.layout)} on the free list)`;
    if (value.count === FREED) return `#${value.id} (freed ${nameOf(value.layout)})`;
    if (isToken(value)) return `#${value.id} (token)`;
    return left-- > 0 ? `#${value.id} ${contents(value, enumeration)}` : `#${value.id}`;
  };
  const contents = (cell: Cell, held?: Enumeration): string => {
    const { layout, fields, text } = cell;
    if (layout.kind === "string") return showBytes(text);
    if (layout.kind === "token") return "empty token";
    const name = layout.kind === "slice" ? `${showBytes(text)} slice` : nameOf(layout);
    if (fields.length === 0) return name;
    const shown = fields
      .slice(0, MOST_FIELDS)
      .map((field, index) =>
        show(field, reprOfField(layout, index), enumerationOfField(cell, index, held)),
      );
    if (fields.length > MOST_FIELDS) shown.push("…");
    return withFields(name, shown, labelsOf(layout)?.slice(0, MOST_FIELDS));
  };
  return show(root, rootRepr, rootEnumeration);
}
