/**
 * The operations that the back ends provide, declared once. The C runtime has `rz_NAME` for each,
 * and the machine a table typed by these names. `stdlib/builtins.rizz` reaches one as `__NAME`.
 */
import type { ValueRepr } from "./ir.js";

/** `any` is a value of any representation, consumed if it is a `ref`. */
export type Operand = "int" | "float" | "borrowed" | "owned" | "any";

export interface Primitive {
  readonly operands: readonly Operand[];
  /** A `ref` result is owned. `any` is the representation of the variable that receives it. */
  readonly result: ValueRepr | "any";
  /** What keeps it from being dropped when its result is unused, if anything. */
  readonly behaviour: "pure" | "effect";
  /** Whether it can raise a runtime error of its own, and so is told its place. */
  readonly fails: boolean;
}

function pure(operands: readonly Operand[], result: ValueRepr): Primitive {
  return { operands, result, behaviour: "pure", fails: false };
}

function effect(operands: readonly Operand[], result: Primitive["result"] = "int"): Primitive {
  return { operands, result, behaviour: "effect", fails: false };
}

function failing(operands: readonly Operand[], result: ValueRepr = "int"): Primitive {
  return { operands, result, behaviour: "effect", fails: true };
}

const intOperation = pure(["int", "int"], "int");
const floatOperation = pure(["float", "float"], "float");
const floatFunction = pure(["float"], "float");
const floatTest = pure(["float", "float"], "int");
const stringTest = pure(["borrowed", "borrowed"], "int");

export const PRIMITIVES = {
  int_add: intOperation,
  int_sub: intOperation,
  int_mul: intOperation,
  /** The pipeline has already ruled out a zero divisor. Both wrap for the least `Int` and -1. */
  int_div: intOperation,
  int_mod: intOperation,
  int_eq: intOperation,
  int_lt: intOperation,
  int_le: intOperation,

  float_add: floatOperation,
  float_sub: floatOperation,
  float_mul: floatOperation,
  float_div: floatOperation,
  float_neg: floatFunction,
  float_sqrt: floatFunction,
  float_floor: floatFunction,
  float_ceil: floatFunction,
  float_eq: floatTest,
  float_lt: floatTest,
  float_le: floatTest,
  float_of_int: pure(["int"], "float"),
  /** Truncates a float that is known to fit. */
  float_to_int: pure(["float"], "int"),

  /** Whether two references are to one cell. */
  same_cell: pure(["borrowed", "borrowed"], "int"),

  /** Always a new cell. */
  string_concat: pure(["borrowed", "borrowed"], "ref"),
  /** Grows the first string in place if it is unique and no slice, which counts as a reuse. */
  string_append: pure(["owned", "borrowed"], "ref"),
  string_eq: stringTest,
  /** -1, 0 or 1, by bytes. */
  string_compare: stringTest,
  string_starts_with: stringTest,
  string_ends_with: stringTest,
  /** The length in bytes. */
  string_size: pure(["borrowed"], "int"),
  /** The offset of the second string in the first, at or after an offset; else -1. */
  string_find: pure(["borrowed", "borrowed", "int"], "int"),
  /** The bytes of the code point at an offset inside the string; 1 where it is not valid UTF-8. */
  string_point_size: pure(["borrowed", "int"], "int"),
  /** Copies the bytes between two offsets. A result of 0 bytes or 1 byte is immortal. */
  string_copy: pure(["borrowed", "int", "int"], "ref"),
  /** A slice from an offset to the end, which holds the owner of the bytes. Immortal if empty. */
  string_suffix: pure(["borrowed", "int"], "ref"),
  /** Whether it is ASCII white space, a sign and digits, the first two optional, and fits. */
  string_is_int: pure(["borrowed"], "int"),
  string_to_int: pure(["borrowed"], "int"),
  /** The same for white space, a sign, and `inf`, `nan` or `DIGITS[.DIGITS][(e|E)[SIGN]DIGITS]`. */
  string_is_float: pure(["borrowed"], "int"),
  string_to_float: pure(["borrowed"], "float"),
  string_of_int: pure(["int"], "ref"),
  string_of_float: pure(["float"], "ref"),

  /** These write to standard output, or to the port of the output that is printing. */
  write_string: effect(["borrowed"]),
  /** In quotes, with `\\ \" \n \r \t`, `\u{hex}` for other controls and `\xNN` for invalid bytes. */
  write_quoted: effect(["borrowed"]),
  write_int: effect(["int"]),
  write_float: effect(["float"]),

  /** The next SplitMix64 value, unsigned, modulo a positive bound. */
  random_below: effect(["int"]),
  /** A channel for a positive period in milliseconds. */
  open_timer: effect(["int"], "ref"),
  /** A channel for the lines sent to a port from 1 to 65535. */
  open_port: failing(["int"], "ref"),
  /** A signal, the function that writes its head, and whether to print the head now. */
  output_to_console: effect(["owned", "borrowed", "int"]),
  /** A signal, the function that writes its head, and the port. Prints the head now. */
  output_to_port: failing(["owned", "borrowed", "int"]),
  /** Keeps a signal alive until the end of the first step that updates it. */
  retain_signal: effect(["owned"]),
  request_quit: effect([]),
  event_loop: failing([]),
  /** Does nothing, but is a use: the value lives until here. */
  keep_alive: effect(["borrowed"]),

  signal_updated: pure(["borrowed"], "int"),
  later_ticked: pure(["borrowed"], "int"),
  later_advance: effect(["owned"], "any"),
  /** Forces a `Delayed` value. */
  delayed_force: effect(["owned"], "any"),
  /** A fused cell's update function ends in one of these three. This gives head and tail. */
  update_signal: effect(["any", "owned"]),
  /** The same, when the new tail has the very sources that the old one had. */
  update_signal_steady: effect(["any", "owned"]),
  /** Takes head and tail from a signal. */
  update_signal_from: effect(["owned"]),
} as const satisfies Record<string, Primitive>;

export type PrimitiveName = keyof typeof PRIMITIVES;

export function isPrimitiveName(name: string): name is PrimitiveName {
  return Object.hasOwn(PRIMITIVES, name);
}
