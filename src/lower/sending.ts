/** `send`, which takes only values that cannot hold a signal. */
import { intLiteral } from "../ir/build.js";
import type { Atom } from "../ir/ir.js";
import { CompileError, type Span } from "../support/diagnostics/diagnostic.js";
import type { Type } from "../types/typed.js";
import { sketch } from "./mono/copy-limits.js";
import type { Frame } from "./unit.js";

/**
 * A signal that arrived in an event could stand after its receiver in the signal list, or be that
 * receiver. The first would break the order of a step, and the second would be a cycle of counts.
 */
export function emitSend(frame: Frame, type: Type, args: readonly Atom[], span: Span): Atom {
  if (frame.layouts.mayHoldSignal(type)) {
    throw new CompileError(
      span,
      `a value of the type \`${sketch(type)}\` cannot be sent, since it may hold a signal`,
      "send data that says what to do, in place of a function, a signal or a modal value",
    );
  }
  const isRef = frame.layouts.repr(type) === "ref";
  return frame.primitive("send_event", [...args, intLiteral(isRef ? 1 : 0)], span);
}
