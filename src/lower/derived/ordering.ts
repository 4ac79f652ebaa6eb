/** The order of all data, by type. A comparison gives -1, 0 or 1. */
import { intLiteral, returning } from "../../ir/build.js";
import type { Atom, DataShape, Terminator } from "../../ir/ir.js";
import { builtinName } from "../../resolve/primitives.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import type { Type } from "../../types/typed.js";
import { shapeOfArray } from "../arrays/shapes.js";
import { Site, ZERO } from "../arrays/site.js";
import { typeArgument } from "../layouts.js";
import type { Frame } from "../unit.js";
import { type Derivation, derive, onEachConstructor } from "./derive.js";

function isCompound(frame: Frame, type: Type): boolean {
  return frame.layouts.repr(type) === "ref" && builtinName(type) !== "String";
}

/** The first difference decides. */
function returnUnlessTied(site: Site, order: Atom): void {
  site.frame.exitUnless(site.not(order), site.place, () => returning(order, site.place));
}

/** The last field is compared by a tail call, so that a list or a spine takes no stack. */
function compareFields(
  site: Site,
  type: Type,
  shape: DataShape,
  cells: readonly Atom[],
): Terminator {
  const { frame, place } = site;
  const fieldTypes = frame.layouts.family(type).fieldTypes[shape.tag];
  for (const [index, fieldType] of fieldTypes.entries()) {
    const args = cells.map((cell) => frame.project(cell, shape, index, place));
    const isLast = index === fieldTypes.length - 1;
    if (isLast && isCompound(frame, fieldType)) {
      const callee = derive(frame.unit, COMPARE, fieldType, place);
      return { kind: "tailCall", callee, args, place };
    }
    const order = emitComparison(frame, fieldType, args, place);
    if (isLast) return returning(order, place);
    returnUnlessTied(site, order);
  }
  return returning(ZERO, place);
}

/** By rank, then by extents, then by elements. */
function compareArrays(site: Site, type: Type, arrays: readonly Atom[]): Terminator {
  const { frame, place } = site;
  const [left, right] = arrays.map((array) => shapeOfArray(site, array));
  returnUnlessTied(site, site.op("int_compare", [left.rank, right.rank], "order"));
  site.repeat(ZERO, left.rank, [], (axis) => {
    returnUnlessTied(site, site.op("int_compare", [left.at(axis), right.at(axis)], "order"));
    return [];
  });
  site.repeat(ZERO, site.op("array_length", [arrays[0]], "length"), [], (offset) => {
    const load = (array: Atom): Atom =>
      site.op(`array_load_${site.elementKind(type)}`, [array, offset], "element");
    returnUnlessTied(site, emitComparison(frame, typeArgument(type), arrays.map(load), place));
    return [];
  });
  return returning(ZERO, place);
}

/** With it, comparing takes one arm for each constructor and not one for each pair of them. */
const TAG: Derivation = {
  job: "tag",
  params: ["value"],
  body: (frame, type, [value], span) =>
    onEachConstructor(frame, type, value, span, ({ tag }) => returning(intLiteral(tag), span)),
};

function compareTags({ frame, place }: Site, type: Type, tag: number, right: Atom): Terminator {
  const callee = derive(frame.unit, TAG, type, place);
  const other = frame.bind("tag", "int", { kind: "call", callee, args: [right] }, place);
  return returning(frame.primitive("int_compare", [intLiteral(tag), other], place, "order"), place);
}

const COMPARE: Derivation = {
  job: "compare",
  params: ["left", "right"],
  body(frame, type, [left, right], span) {
    const site = new Site(frame, span);
    if (builtinName(type) === "Array") return compareArrays(site, type, [left, right]);
    return onEachConstructor(frame, type, left, span, (shape) => {
      const family = frame.layouts.family(type).shapes;
      const compare = (): Terminator => compareFields(site, type, shape, [left, right]);
      if (family.length === 1) return compare();
      const arms = [{ shape, body: frame.block(compare) }];
      const fallback = frame.block(() => compareTags(site, type, shape.tag, right));
      return { kind: "case", subject: right, family, arms, fallback, place: span };
    });
  },
};

export function emitComparison(frame: Frame, type: Type, args: readonly Atom[], span: Span): Atom {
  if (isCompound(frame, type)) {
    const callee = derive(frame.unit, COMPARE, type, span);
    return frame.bind("order", "int", { kind: "call", callee, args }, span);
  }
  const repr = frame.layouts.repr(type);
  return frame.primitive(`${repr === "ref" ? "string" : repr}_compare`, args, span, "order");
}
