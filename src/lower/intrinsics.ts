/** The `__name` calls of the built-ins: primitives, and a few forms that depend on a type. */
import { intLiteral } from "../ir/build.js";
import type { Atom } from "../ir/ir.js";
import { CHANNELS, isStandingName } from "../ir/outside.js";
import { isPrimitiveName } from "../ir/primitives.js";
import type { Expression } from "../types/typed.js";
import { emitArrayIntrinsic } from "./arrays/builtins.js";
import { emitComparison } from "./derived/ordering.js";
import { headWriter } from "./derived/printing.js";
import { emitShow, emitWrite } from "./derived/showing.js";
import { valuesOf } from "./expressions.js";
import { OUTPUTS, rowsOfIntrinsic } from "../ir/intrinsic-primitives.js";
import { typeArgument } from "./layouts.js";
import { emitPlanned } from "./planned.js";
import { emitSend } from "./sending.js";
import type { Frame } from "./unit.js";

export function emitIntrinsic(
  frame: Frame,
  intrinsic: Expression & { kind: "intrinsic" },
  hint: string,
): Atom {
  const { name, span } = intrinsic;
  const args = valuesOf(frame, intrinsic.args);
  for (const row of rowsOfIntrinsic(name)) frame.unit.noteUse(row, span);
  const planned = emitPlanned(frame, intrinsic, args, hint);
  if (planned) return planned;
  const onArrays = emitArrayIntrinsic(frame, intrinsic, args, hint);
  if (onArrays) return onArrays;
  const writerOf = (signal: Expression): Atom =>
    headWriter(frame.unit, typeArgument(signal.type), span);
  if (isStandingName(name)) {
    frame.unit.channels.add(CHANNELS[name]);
    return { kind: "channel", name };
  }
  switch (name) {
    case "head":
      return frame.project(args[0], frame.layouts.signal(intrinsic.args[0].type), 0, span, hint);
    case "write_value":
      return emitWrite(frame, intrinsic.args[0].type, args[0], span);
    case "compare":
      return emitComparison(frame, intrinsic.args[0].type, args, span);
    case "zero_like":
      return frame.layouts.repr(intrinsic.args[0].type) === "float"
        ? { kind: "float", value: 0 }
        : intLiteral(0);
    case "show":
      return emitShow(frame, intrinsic.args[0].type, args[0], span, hint);
    case "send_event":
      return emitSend(frame, intrinsic.args[1].type, args, span);
    case "print_signal":
      return frame.primitive(OUTPUTS[name], [args[0], writerOf(intrinsic.args[0]), args[1]], span);
    case "send_signal":
      return frame.primitive(OUTPUTS[name], [args[1], writerOf(intrinsic.args[1]), args[0]], span);
    default:
      if (!isPrimitiveName(name)) throw new Error(`there is no intrinsic ${name}`);
      return frame.primitive(name, args, span, hint);
  }
}
