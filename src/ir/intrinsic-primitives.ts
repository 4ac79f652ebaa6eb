/** Which primitive a `__name` call rests on. Its declaration says whether the call has an effect. */
import { PRIMITIVES, type PrimitiveName, isPrimitiveName } from "./primitives.js";

/** These give their primitive one more operand: the function that writes the signal's head. */
export const OUTPUTS = {
  print_signal: "output_to_console",
  send_signal: "output_to_port",
} as const satisfies Record<string, PrimitiveName>;

function isOutput(intrinsic: string): intrinsic is keyof typeof OUTPUTS {
  return Object.hasOwn(OUTPUTS, intrinsic);
}

/** Any other intrinsic without a primitive of its own can at most fail, which is no effect. */
export function hasEffect(intrinsic: string): boolean {
  if (intrinsic === "write_value") return true;
  const name = isOutput(intrinsic) ? OUTPUTS[intrinsic] : intrinsic;
  return isPrimitiveName(name) && PRIMITIVES[name].behaviour === "effect";
}
