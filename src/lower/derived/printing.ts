/** Writing a value as source text, by type. It makes no cells. */
import { builtinName } from "../../resolve/primitives.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { UNIT, asciiLiteral, returning } from "../../ir/build.js";
import type { Atom, Terminator } from "../../ir/ir.js";
import type { Type } from "../../types/typed.js";
import { NIL_TAG, typeArgument } from "../layouts.js";
import type { Frame, Unit } from "../unit.js";
import { writeArray } from "./arrays.js";
import { type Derivation, derive, onEachConstructor } from "./derive.js";

const FIXED_TEXT: Readonly<Record<string, string>> = {
  Unit: "()",
  "->": "<fun>",
  Signal: "<signal>",
  Later: "<later>",
  Delayed: "<delayed>",
  Chan: "<chan>",
};

/** Tuple types that end alike share the code for their ends, so that it is not quadratic. */
const MAX_ITEMS_AT_ONCE = 16;

function writeText(frame: Frame, text: string, span: Span): void {
  frame.primitive("write_string", [asciiLiteral(text)], span, "_");
}

function finishWith(frame: Frame, text: string, span: Span): Terminator {
  writeText(frame, text, span);
  return returning(UNIT, span);
}

function writeValue(frame: Frame, type: Type, value: Atom, span: Span): void {
  const name = builtinName(type);
  if (name === "Int") frame.primitive("write_int", [value], span, "_");
  else if (name === "Float") frame.primitive("write_float", [value], span, "_");
  else if (name === "String") frame.primitive("write_quoted", [value], span, "_");
  else if (name === "Array") writeArray(frame, type, value, span, writeValue);
  else if (Object.hasOwn(FIXED_TEXT, name)) writeText(frame, FIXED_TEXT[name], span);
  else {
    frame.bind(
      "_",
      "int",
      { kind: "call", callee: derive(frame.unit, WRITE, type, span), args: [value] },
      span,
    );
  }
}

/** Writes `opening` and the items, or `whenEmpty` if there are none. */
function writeItems(
  frame: Frame,
  type: Type,
  list: Atom,
  opening: string,
  whenEmpty: string,
  span: Span,
): Terminator {
  return onEachConstructor(frame, type, list, span, (shape) => {
    if (shape.tag === NIL_TAG) return finishWith(frame, whenEmpty, span);
    const item = frame.project(list, shape, 0, span, "item");
    const rest = frame.project(list, shape, 1, span, "rest");
    writeText(frame, opening, span);
    writeValue(frame, typeArgument(type), item, span);
    return {
      kind: "tailCall",
      callee: derive(frame.unit, WRITE_MORE_ITEMS, type, span),
      args: [rest],
      place: span,
    };
  });
}

/** `(a, (b, c))` is written `a, b, c)`. */
function writeTupleItems(frame: Frame, type: Type, tuple: Atom, span: Span): Terminator {
  let restType = type;
  let rest = tuple;
  for (let written = 0; builtinName(restType) === "*"; written++) {
    if (written === MAX_ITEMS_AT_ONCE) {
      const callee = derive(frame.unit, WRITE_REST_OF_TUPLE, restType, span);
      return { kind: "tailCall", callee, args: [rest], place: span };
    }
    const [shape] = frame.layouts.family(restType).shapes;
    const first = frame.project(rest, shape, 0, span, "first");
    rest = frame.project(rest, shape, 1, span, "rest");
    writeValue(frame, typeArgument(restType, 0), first, span);
    writeText(frame, ", ", span);
    restType = typeArgument(restType, 1);
  }
  writeValue(frame, restType, rest, span);
  return finishWith(frame, ")", span);
}

function writeConstructor(frame: Frame, type: Type, value: Atom, span: Span): Terminator {
  return onEachConstructor(frame, type, value, span, (shape) => {
    if (shape.fields.length === 0) return finishWith(frame, shape.name, span);
    const { labels } = shape;
    frame.layouts.family(type).fieldTypes[shape.tag].forEach((fieldType, index) => {
      const opening = index > 0 ? ", " : labels ? "{ " : `${shape.name}(`;
      writeText(frame, labels ? `${opening}${labels[index]} = ` : opening, span);
      writeValue(frame, fieldType, frame.project(value, shape, index, span), span);
    });
    return finishWith(frame, labels ? " }" : ")", span);
  });
}

const WRITE_MORE_ITEMS: Derivation = {
  job: "write_more_items",
  params: ["list"],
  body: (frame, type, [list], span) => writeItems(frame, type, list, ", ", "]", span),
};

const WRITE_REST_OF_TUPLE: Derivation = {
  job: "write_rest_of_tuple",
  params: ["rest"],
  body: (frame, type, [rest], span) => writeTupleItems(frame, type, rest, span),
};

const WRITE: Derivation = {
  job: "write",
  params: ["value"],
  body(frame, type, [value], span) {
    switch (builtinName(type)) {
      case "Bool":
        return frame.branch(
          value,
          span,
          () => finishWith(frame, "true", span),
          () => finishWith(frame, "false", span),
        );
      case "List":
        return writeItems(frame, type, value, "[", "[]", span);
      case "*":
        writeText(frame, "(", span);
        return writeTupleItems(frame, type, value, span);
      default:
        return writeConstructor(frame, type, value, span);
    }
  },
};

const WRITE_HEAD: Derivation = {
  job: "write_head",
  params: ["head"],
  body(frame, type, [head], span) {
    if (builtinName(type) === "String") frame.primitive("write_string", [head], span, "_");
    else writeValue(frame, type, head, span);
    return returning(UNIT, span);
  },
};

/** The function with which an output prints a head of this type. */
export function headWriter(unit: Unit, type: Type, span: Span): Atom {
  return { kind: "function", name: derive(unit, WRITE_HEAD, type, span) };
}
