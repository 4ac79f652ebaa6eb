/**
 * The pure built-ins that know nothing of the heap, each with its types and its meaning. A row here
 * is a primitive, and both the machine and the evaluator run it. The C runtime has an
 * implementation of its own, `rz_NAME`, which the goldens and `rizzo diff` hold against this one.
 */
import {
  countCharacters,
  lowerAscii,
  reverseCharacters,
  upperAscii,
} from "../support/values/characters.js";
import {
  exponentOf,
  formatFixed,
  formatFloat,
  powerOfTwo,
  readFloat,
} from "../support/values/float.js";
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
  int_and: row(["int", "int"], "int", (left, right) => left & right),
  int_or: row(["int", "int"], "int", (left, right) => left | right),
  int_xor: row(["int", "int"], "int", (left, right) => left ^ right),
  /** Both take the count modulo 64. The second copies the sign. */
  int_shift_left: row(["int", "int"], "int", (value, count) =>
    BigInt.asIntN(64, value << (count & 63n)),
  ),
  int_shift_right: row(["int", "int"], "int", (value, count) => value >> (count & 63n)),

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
  /** With a count of decimals, which is moved into 0 to 1074. */
  string_of_fixed: row(["int", "float"], "string", formatFixed),

  string_count_points: row(["string"], "int", (text) => BigInt(countCharacters(text))),
  string_reverse: row(["string"], "string", reverseCharacters),
  string_upper: row(["string"], "string", upperAscii),
  string_lower: row(["string"], "string", lowerAscii),
};

type ComputationName = keyof typeof COMPUTATIONS;

/** Something for each computation, under its name. */
export function byComputation<Entry>(
  entryOf: (computation: Computation) => Entry,
): Record<ComputationName, Entry> {
  const entries = Object.entries(COMPUTATIONS).map(([name, each]) => [name, entryOf(each)]);
  return Object.fromEntries(entries) as Record<ComputationName, Entry>;
}
