/**
 * The operations that the back ends provide, declared once. The C runtime has `rz_NAME` for each,
 * and the machine a table typed by these names. `stdlib/builtins.rizz` reaches one as `__NAME`.
 */
import { type Computation, byComputation } from "./computations.js";
import { CALLS, CHANNELS, type CallRow, type ChannelRow, type OutsideType } from "./outside.js";
import { byOpener } from "./outside.js";
import { isCallRow, rowOfPrimitive, type RowPrimitiveName } from "./row-names.js";

/** What a word holds. Only a `ref` is counted. `Bool`, `Unit` and enumerations are `int`s. */
export type ValueRepr = "int" | "float" | "ref";

/** `any` is a value of any representation, consumed if it is a `ref`. */
export type Operand = "int" | "float" | "borrowed" | "owned" | "any";

export interface Primitive {
  readonly operands: readonly Operand[];
  /** A `ref` result is owned. `any` is the representation of the variable that receives it. */
  readonly result: ValueRepr | "any";
  /**
   * A `pure` call is dropped if its result is unused. An `effect` always stays, and so does every
   * binding that can reach it. A `quiet` one is dropped with an unused binding of the source, but
   * no pass drops it.
   */
  readonly behaviour: "pure" | "quiet" | "effect";
  /** Whether it can raise a runtime error of its own, and so is told its place. */
  readonly fails: boolean;
  /** The rows of the outside that it rests on. */
  readonly rows?: readonly (CallRow | ChannelRow)[];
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

function quiet(primitive: Primitive): Primitive {
  return { ...primitive, behaviour: "quiet" };
}

function through(primitive: Primitive, ...rows: (CallRow | ChannelRow)[]): Primitive {
  return { ...primitive, rows };
}

function reprOfType(type: OutsideType): ValueRepr {
  if (type === "string") return "ref";
  return type === "float" ? type : "int";
}

function borrowing(type: OutsideType): Operand {
  const repr = reprOfType(type);
  return repr === "ref" ? "borrowed" : repr;
}

function computing({ params, result }: Computation): Primitive {
  return pure(params.map(borrowing), reprOfType(result));
}

/** Gives a channel, for an argument that is in the row's range. Nothing outside sees a clock. */
function opening(row: ChannelRow): Primitive {
  const operands: Operand[] = row.argument ? ["int"] : [];
  // To see the input end, a program must read it.
  if (row === CHANNELS.console_closed) {
    return through(quiet(effect([], "ref")), row, CHANNELS.console);
  }
  return through(row.isClock ? quiet(effect(operands, "ref")) : failing(operands, "ref"), row);
}

/** It fails in a replay that holds another call. */
function calling(row: CallRow): Primitive {
  return through(failing(row.params.map(borrowing), reprOfType(row.result)), row);
}

const intOperation = pure(["int", "int"], "int");
const floatOperation = pure(["float", "float"], "float");
const floatTest = pure(["float", "float"], "int");
const stringTest = pure(["borrowed", "borrowed"], "int");

/** How an array holds its elements. A `bool` takes one byte, and is an `int` once it is loaded. */
export type ElementKind = ValueRepr | "bool";

/** None checks an offset or copies a shared array unless it says so: the IR around it does. */
const ARRAY_PRIMITIVES = {
  /** Of two values that are 0 or 1. */
  bool_and: intOperation,
  /** Whether `0 <= value < limit`, for a limit that is not negative. */
  int_below: intOperation,
  /** The product of two sizes, or the greatest `Int` if it is more. */
  size_mul: intOperation,
  /** How many integers lie from the first up to the second, or the greatest `Int` if more do. */
  range_size: intOperation,

  /** A vector is a `List Int`. An item that it lacks is 0. */
  vector_length: pure(["borrowed"], "int"),
  vector_item: pure(["borrowed", "int"], "int"),
  vector_text: pure(["borrowed"], "ref"),

  /** These three give 0 for an axis that is missing or an array that is `unset`. */
  array_rank: pure(["borrowed"], "int"),
  array_extent: pure(["borrowed", "int"], "int"),
  array_length: pure(["borrowed"], "int"),
  /** The extents from an axis on, as a new vector. */
  array_shape: pure(["borrowed", "int"], "ref"),
  /** The row-major offset of an index vector. Fails if the array has no such index. */
  array_offset: quiet(failing(["borrowed", "borrowed"])),
  /** Gives its last operand, which a `modarray` knows to be the index's offset. */
  array_position: pure(["borrowed", "borrowed", "int"], "int"),
  /** What the error for a bad index of this rank says after the index. */
  array_index_fault: pure(["borrowed", "int"], "ref"),

  /** An unfilled array of rank 1 and this length. */
  array_alloc_int: pure(["int"], "ref"),
  array_alloc_float: pure(["int"], "ref"),
  array_alloc_bool: pure(["int"], "ref"),
  array_alloc_ref: pure(["int"], "ref"),
  /** An unfilled array that is to become a changed copy of another. */
  array_alloc_like: pure(["borrowed"], "ref"),
  /** Gives a unique array a new rank. Each extent must then be set, by its axis. */
  array_set_rank: pure(["owned", "int"], "ref"),
  array_set_extent: pure(["owned", "int", "int"], "ref"),

  /** Changes nothing, but the result is owned, so its count tells if anything else needs it. */
  array_own: pure(["owned"], "ref"),
  array_is_unique: pure(["borrowed"], "int"),
  /** A second reference to a unique array, through which it is overwritten as it is read. */
  array_reuse: pure(["borrowed"], "ref"),
  /** The array if it is unique, and otherwise a copy. */
  array_unique: pure(["owned"], "ref"),
  array_known_unique: pure(["owned"], "ref"),

  /** The element at an offset. */
  array_load_int: pure(["borrowed", "int"], "int"),
  array_load_float: pure(["borrowed", "int"], "float"),
  array_load_bool: pure(["borrowed", "int"], "int"),
  array_load_ref: pure(["borrowed", "int"], "ref"),
  /** Reads a reference without counting it, as a projection does: this result is not owned. */
  array_peek: pure(["borrowed", "int"], "ref"),
  /** Overwrites the element at an offset, and gives the array. */
  array_store_int: pure(["owned", "int", "int"], "ref"),
  array_store_float: pure(["owned", "int", "float"], "ref"),
  array_store_bool: pure(["owned", "int", "int"], "ref"),
  array_store_ref: pure(["owned", "int", "owned"], "ref"),
  /** The same from an offset on, for a count of elements. */
  array_fill_int: pure(["owned", "int", "int", "int"], "ref"),
  array_fill_float: pure(["owned", "int", "int", "float"], "ref"),
  array_fill_bool: pure(["owned", "int", "int", "int"], "ref"),
  array_fill_ref: pure(["owned", "int", "int", "borrowed"], "ref"),
  /** Into an array at an offset, from another at an offset, a count of elements. */
  array_copy: pure(["owned", "int", "borrowed", "int", "int"], "ref"),
} as const satisfies Record<string, Primitive>;

export type ArrayPrimitiveName = keyof typeof ARRAY_PRIMITIVES;

export function isArrayPrimitive(name: PrimitiveName): name is ArrayPrimitiveName {
  return Object.hasOwn(ARRAY_PRIMITIVES, name);
}

const DECLARED = {
  ...ARRAY_PRIMITIVES,
  ...byComputation(computing),
  ...byOpener(opening),

  int_add: intOperation,
  int_sub: intOperation,
  int_mul: intOperation,
  /** The pipeline has already ruled out a zero divisor. Both wrap for the least `Int` and -1. */
  int_div: intOperation,
  int_mod: intOperation,
  int_eq: intOperation,
  int_lt: intOperation,
  int_le: intOperation,
  /** -1, 0 or 1. */
  int_compare: intOperation,

  float_add: floatOperation,
  float_sub: floatOperation,
  float_mul: floatOperation,
  float_div: floatOperation,
  float_neg: pure(["float"], "float"),
  float_eq: floatTest,
  float_lt: floatTest,
  float_le: floatTest,
  /** -1, 0 or 1. `nan` ties with itself, and comes after every other float. */
  float_compare: floatTest,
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
  /** The byte at an offset inside the string. */
  string_byte: pure(["borrowed", "int"], "int"),
  /** The immortal string of the low 8 bits. */
  string_of_byte: pure(["int"], "ref"),
  /** The offset of the second string in the first, at or after an offset; else -1. */
  string_find: pure(["borrowed", "borrowed", "int"], "int"),
  /** The bytes of the code point at an offset inside the string; 1 where it is not valid UTF-8. */
  string_point_size: pure(["borrowed", "int"], "int"),
  /** Copies the bytes between two offsets. A result of 0 bytes or 1 byte is immortal. */
  string_copy: pure(["borrowed", "int", "int"], "ref"),
  /** A slice between two offsets that differ, which holds the owner of the bytes. */
  string_share: pure(["borrowed", "int", "int"], "ref"),
  /** A slice from an offset to the end, which holds the owner of the bytes. Immortal if empty. */
  string_suffix: pure(["borrowed", "int"], "ref"),
  /** The same, but a unique slice with bytes left moves on in place, which counts as a reuse. */
  string_advance: pure(["owned", "int"], "ref"),

  /** These write to standard output, or to the port of the output that is printing. */
  write_string: through(effect(["borrowed"]), CALLS.write),
  /** In quotes, with `\\ \" \n \r \t`, `\u{hex}` for other controls, `\xNN` for invalid bytes. */
  write_quoted: through(effect(["borrowed"]), CALLS.write),
  write_int: through(effect(["int"]), CALLS.write),
  write_float: through(effect(["float"]), CALLS.write),
  /** Between these two, the four above write into a new string, which the second gives. */
  capture_begin: quiet(effect([])),
  capture_end: quiet(effect([], "ref")),
  write_error: through(effect(["borrowed"]), CALLS.write_error),

  /** The next SplitMix64 value, unsigned, modulo a positive bound. */
  random_below: effect(["int"]),
  /** A signal, the function that writes its head, and whether to print the head now. */
  output_to_console: through(effect(["owned", "borrowed", "int"]), CALLS.write),
  /** A signal, the function that writes its head, and the port. Prints the head now. */
  output_to_port: through(
    failing(["owned", "borrowed", "int"]),
    CALLS.connect,
    CALLS.send,
    CALLS.disconnect,
  ),
  /** A signal, any function to call with its head, and whether to call it now. */
  output_to_function: effect(["owned", "owned", "int"]),
  new_channel: effect([], "ref"),
  /** Queues an event: a channel, a value, and whether that is a `ref`. */
  send_event: effect(["owned", "any", "int"]),
  /** Keeps a signal alive until the end of the first step that updates it. */
  retain_signal: effect(["owned"]),
  request_quit: effect([]),
  event_loop: failing([]),
  /** Does nothing, but is a use: the value lives until here. */
  keep_alive: effect(["borrowed"]),

  signal_updated: pure(["borrowed"], "int"),
  later_ticked: pure(["borrowed"], "int"),
  later_advance: effect(["owned"], "any"),
  /** What advancing a channel that ticked gives. */
  channel_value: effect(["borrowed"], "any"),
  /** Forces a `Delayed` value. */
  delayed_force: effect(["owned"], "any"),
  /** A fused cell's update function ends in one of these four. This gives head and tail. */
  update_signal: effect(["any", "owned"]),
  /** The same, when the new tail has the very sources that the old one had. */
  update_signal_steady: effect(["any", "owned"]),
  /** Takes head and tail from a signal. */
  update_signal_from: effect(["owned"]),
  /** Takes them from the signal that a `Later` value advances to, if it can without making that. */
  update_signal_through: effect(["owned"]),
} as const satisfies Record<string, Primitive>;

/** A row's primitive is entered when `isPrimitiveName` first sees its name, which decides it. */
export const PRIMITIVES: typeof DECLARED & Record<RowPrimitiveName, Primitive> = DECLARED;

export type PrimitiveName = keyof typeof PRIMITIVES;

export function isPrimitiveName(name: string): name is PrimitiveName {
  if (Object.hasOwn(PRIMITIVES, name)) return true;
  const row = rowOfPrimitive(name);
  if (row === undefined) return false;
  PRIMITIVES[name as RowPrimitiveName] = isCallRow(row) ? calling(row) : opening(row);
  return true;
}
