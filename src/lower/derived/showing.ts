/** `print` and `show`, which both run the function that an output prints its heads with. */
import type { Atom } from "../../ir/ir.js";
import { builtinName } from "../../resolve/primitives.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import type { Type } from "../../types/typed.js";
import type { Frame } from "../unit.js";
import { headWriter } from "./printing.js";

export function emitWrite(frame: Frame, type: Type, value: Atom, span: Span): Atom {
  const writer = headWriter(frame.unit, type, span);
  if (writer.kind !== "function") throw new Error("a head is written by a known function");
  return frame.bind("_", "int", { kind: "call", callee: writer.name, args: [value] }, span);
}

/** A writer runs none of the program's code, so captures never nest. */
export function emitShow(frame: Frame, type: Type, value: Atom, span: Span, hint: string): Atom {
  switch (builtinName(type)) {
    case "String":
      return value;
    case "Int":
      return frame.primitive("string_of_int", [value], span, hint);
    case "Float":
      return frame.primitive("string_of_float", [value], span, hint);
    default:
      frame.primitive("capture_begin", [], span, "_");
      emitWrite(frame, type, value, span);
      return frame.primitive("capture_end", [], span, hint);
  }
}
