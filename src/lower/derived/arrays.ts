/** Writing and comparing arrays. Each is told how to do the same for one element. */
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { asciiLiteral, intLiteral, returning } from "../../ir/build.js";
import type { Atom, Terminator } from "../../ir/ir.js";
import type { Type } from "../../types/typed.js";
import { hasShape, shapeOfArray } from "../arrays/shapes.js";
import { ONE, Site, ZERO } from "../arrays/site.js";
import { typeArgument } from "../layouts.js";
import type { Frame } from "../unit.js";
import { type Derivation, derive } from "./derive.js";

type WriteValue = (frame: Frame, type: Type, value: Atom, span: Span) => void;
type Compare = (frame: Frame, type: Type, left: Atom, right: Atom, span: Span) => Atom;

/**
 * Writes the elements from an offset on, nested from an axis on, and gives the offset after them.
 */
function axisWriter(writeElement: WriteValue): Derivation {
  const derivation: Derivation = {
    job: "write_axis",
    params: ["array"],
    counters: ["axis", "offset"],
    body(frame, type, [array, axis, offset], span) {
      const site = new Site(frame, span);
      const write = (text: string): Atom => site.op("write_string", [asciiLiteral(text)], "_");
      const shape = shapeOfArray(site, array);
      frame.exitUnless(site.op("int_lt", [axis, shape.rank], "nested"), span, () => {
        const element = site.op(`array_load_${site.elementKind(type)}`, [array, offset], "element");
        writeElement(frame, typeArgument(type), element, span);
        return returning(site.add(offset, ONE), span);
      });
      const callee = derive(frame.unit, derivation, type, span);
      write("[|");
      const [after] = site.repeat(ZERO, shape.at(axis), [offset], (position, [start]) => {
        site.when(position, [], () => {
          write(", ");
          return [];
        });
        const args = [array, site.add(axis, ONE, "axis"), start];
        return [frame.bind("offset", "int", { kind: "call", callee, args }, span)];
      });
      write("|]");
      return returning(after, span);
    },
  };
  return derivation;
}

/** An array of rank 0 is nested no levels deep, so it is written as its element. */
export function writeArray(
  frame: Frame,
  type: Type,
  array: Atom,
  span: Span,
  writeElement: WriteValue,
): void {
  const callee = derive(frame.unit, axisWriter(writeElement), type, span);
  frame.bind("_", "int", { kind: "call", callee, args: [array, ZERO, ZERO] }, span);
}

export function compareArrays(
  frame: Frame,
  type: Type,
  [left, right]: readonly Atom[],
  span: Span,
  compare: Compare,
): Terminator {
  const site = new Site(frame, span);
  const require = (condition: Atom): void =>
    frame.exitUnless(condition, span, () => returning(intLiteral(false), span));
  require(hasShape(site, left, [shapeOfArray(site, right)]));
  site.repeat(ZERO, site.op("array_length", [left], "length"), [], (offset) => {
    const load = (array: Atom): Atom =>
      site.op(`array_load_${site.elementKind(type)}`, [array, offset], "element");
    require(compare(frame, typeArgument(type), load(left), load(right), span));
    return [];
  });
  return returning(intLiteral(true), span);
}
