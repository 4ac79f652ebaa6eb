/** Which primitive a `__name` call rests on. Its declaration says whether the call has an effect. */
import { CHANNELS, isStandingName } from "./outside.js";
import { PRIMITIVES, type Primitive, type PrimitiveName, isPrimitiveName } from "./primitives.js";
import type { Row } from "./row-names.js";

/** These give their primitive one more operand: the function that writes the signal's head. */
export const OUTPUTS = {
  print_signal: "output_to_console",
  send_signal: "output_to_port",
} as const satisfies Record<string, PrimitiveName>;

function isOutput(intrinsic: string): intrinsic is keyof typeof OUTPUTS {
  return Object.hasOwn(OUTPUTS, intrinsic);
}

function primitiveOf(intrinsic: string): Primitive | undefined {
  const name = isOutput(intrinsic) ? OUTPUTS[intrinsic] : intrinsic;
  return isPrimitiveName(name) ? PRIMITIVES[name] : undefined;
}

export function rowsOfIntrinsic(intrinsic: string): readonly Row[] {
  return isStandingName(intrinsic) ? [CHANNELS[intrinsic]] : (primitiveOf(intrinsic)?.rows ?? []);
}

/** Any other intrinsic without a primitive of its own can at most fail, which is no effect. */
export function hasEffect(intrinsic: string): boolean {
  return intrinsic === "write_value" || primitiveOf(intrinsic)?.behaviour === "effect";
}
