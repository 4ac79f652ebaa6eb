/**
 * The pure built-ins that know nothing of the heap, each with its types and its meaning. A row here
 * is a primitive, and both the machine and the evaluator run it. The C runtime has an
 * implementation of its own, `rz_NAME`, which the goldens and `rizzo diff` hold against this one.
 */
import { exponentOf, formatFloat, powerOfTwo, readFloat } from "../support/values/float.js";
import { readInt } from "../support/values/int.js";
import type { OutsideType, OutsideValue, ValueOfType, ValuesOf } from "./outside.js";

export interface Computation {
  readonly params: readonly OutsideType[];
  /** An `int` must fit in 64 bits. A `string` is always a new cell. */
  readonly result: OutsideType;
  compute(...args: OutsideValue[]): OutsideValue;
}

function row<const Params extends readonly OutsideType[], Result extends OutsideType>(
  params: Params,
  result: Result,
  compute: (...args: ValuesOf<Params>) => ValueOfType[Result],
): Computation {
  return { params, result, compute: compute as unknown as Computation["compute"] };
}

const COMPUTATIONS = {
  float_sqrt: row(["float"], "float", Math.sqrt),
  float_floor: row(["float"], "float", Math.floor),
  float_ceil: row(["float"], "float", Math.ceil),
  float_of_int: row(["int"], "float", Number),
  /** The float whose 11-bit exponent field is this plus 1023; and a float's field less 1023. */
  float_power_of_two: row(["int"], "float", powerOfTwo),
  float_exponent: row(["float"], "int", exponentOf),

  /** Whether it is ASCII white space, a sign and digits, the first two optional, and fits. */
  string_is_int: row(["string"], "bool", (text) => readInt(text) !== undefined),
  string_to_int: row(["string"], "int", (text) => readInt(text) ?? 0n),
  /** The same for white space, a sign, and `inf`, `nan` or `DIGITS[.DIGITS][(e|E)[SIGN]DIGITS]`. */
  string_is_float: row(["string"], "bool", (text) => readFloat(text) !== undefined),
  string_to_float: row(["string"], "float", (text) => readFloat(text) ?? 0),
  string_of_int: row(["int"], "string", String),
  string_of_float: row(["float"], "string", formatFloat),
};

type ComputationName = keyof typeof COMPUTATIONS;

/** Something for each computation, under its name. */
export function byComputation<Entry>(
  entryOf: (computation: Computation) => Entry,
): Record<ComputationName, Entry> {
  const entries = Object.entries(COMPUTATIONS).map(([name, each]) => [name, entryOf(each)]);
  return Object.fromEntries(entries) as Record<ComputationName, Entry>;
}
