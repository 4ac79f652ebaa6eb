/**
 * The library functions that are safe with any arguments. Those that can fail or that feed a result
 * back into a function, such as `list_fold` and `scan`, have rules of their own.
 */
import type { Chance } from "./chance.js";
import { A, array, arrow, B, BOOL, C, channel, FLOAT, INT, later, list } from "./types.js";
import { option, pair, signal, STRING, sync, variablesOf, type Type } from "./types.js";

export interface Callable {
  readonly name: string;
  readonly type: Type;
  readonly generics: readonly string[];
  /** The parameters that its definition takes; unknown for a variable. */
  readonly arity?: number;
  /** A rough count of the expressions that a call evaluates. */
  readonly cost: number;
  /** If the first parameter counts a recursion down, the most that it may be. */
  readonly countLimit?: number;
}

function entry(names: string, ...types: Type[]): Callable[] {
  const type = arrow(...types);
  const shared = { type, generics: variablesOf(type), arity: types.length - 1, cost: 5 };
  return names.split(" ").map((name) => ({ name, ...shared }));
}

/** Functions whose first argument must be a small positive number. */
function counted(countLimit: number, callables: readonly Callable[]): Callable[] {
  return callables.map((callable) => ({ ...callable, countLimit }));
}

const COMMON_PLAIN: readonly Callable[] = [
  entry("fst", pair(A, B), A),
  entry("snd", pair(A, B), B),
  entry("not", BOOL, BOOL),
  entry("eq", A, A, BOOL),
  entry("add sub mul min max", INT, INT, INT),
  entry("lt leq gt geq", INT, INT, BOOL),
  entry("abs", INT, INT),
  entry("clamp", INT, INT, INT, INT),
  entry("parse_int", STRING, option(INT)),
  entry("string_of_int", INT, STRING),
  entry("string_contains string_starts_with string_ends_with", STRING, STRING, BOOL),
  entry("float_of_int", INT, FLOAT),
  entry("string_of_float", FLOAT, STRING),
  entry("parse_float", STRING, option(FLOAT)),
  entry("sqrt floor ceil", FLOAT, FLOAT),
  entry("shape", array(A), list(INT)),
  entry("array_of_list", list(A), array(A)),
  entry("array_to_list", array(A), list(A)),
  entry("list_is_empty", list(A), BOOL),
  entry("list_length", list(A), INT),
  entry("list_append list_reverse_acc", list(A), list(A), list(A)),
  entry("list_reverse", list(A), list(A)),
  entry("list_map", arrow(A, B), list(A), list(B)),
  entry("list_map2", arrow(A, B, C), list(A), list(B), list(C)),
  entry("list_zip", list(A), list(B), list(pair(A, B))),
  entry("list_unzip", list(pair(A, B)), pair(list(A), list(B))),
  entry("list_filter", arrow(A, BOOL), list(A), list(A)),
  entry("list_filter_map", arrow(A, option(B)), list(A), list(B)),
  entry("list_find", arrow(A, BOOL), list(A), option(A)),
  entry("list_find_map", arrow(A, option(B)), list(A), option(B)),
  entry("list_exists list_for_all", arrow(A, BOOL), list(A), BOOL),
  entry("list_head_option list_last", list(A), option(A)),
  entry("list_flatten", list(list(A)), list(A)),
  entry("list_concat_map", arrow(A, list(B)), list(A), list(B)),
].flat();

const OCCASIONAL_PLAIN: readonly Callable[] = [
  entry("sin cos exp log", FLOAT, FLOAT),
  entry("option_default", A, option(A), A),
  entry("option_map", arrow(A, B), option(A), option(B)),
  entry("option_bind", arrow(A, option(B)), option(A), option(B)),
  entry("option_filter", arrow(A, BOOL), option(A), option(A)),
  entry("option_or", option(A), option(A), option(A)),
  entry("option_is_some option_is_none", option(A), BOOL),
  entry("option_to_list", option(A), list(A)),
  entry("list_map_indexed", arrow(INT, A, B), list(A), list(B)),
  entry("list_partition", arrow(A, BOOL), list(A), pair(list(A), list(A))),
  entry("list_contains", A, list(A), BOOL),
  entry("list_count", arrow(A, BOOL), list(A), INT),
  entry("list_sum", list(INT), INT),
  entry("list_sum_float", list(FLOAT), FLOAT),
  entry("list_nth", INT, list(A), option(A)),
  entry("list_take list_drop", INT, list(A), list(A)),
  entry("list_take_while list_drop_while", arrow(A, BOOL), list(A), list(A)),
  counted(4, entry("list_repeat", INT, A, list(A))),
  entry("list_sort_with", arrow(A, A, BOOL), list(A), list(A)),
  ...[INT, FLOAT, STRING].flatMap((ordered) => [
    entry("list_sort", list(ordered), list(ordered)),
    entry("list_sort_by", arrow(A, ordered), list(A), list(A)),
    entry("list_min list_max", list(ordered), option(ordered)),
  ]),
  entry("string_length", STRING, INT),
  entry("string_take string_drop", STRING, INT, STRING),
  entry("string_slice", STRING, INT, INT, STRING),
  entry("string_nth", STRING, INT, option(STRING)),
  entry("string_find", STRING, STRING, option(INT)),
  entry("string_chars string_words", STRING, list(STRING)),
  entry("string_join", list(STRING), STRING, STRING),
  entry("string_concat", list(STRING), STRING),
  entry("string_replace", STRING, STRING, STRING, STRING),
  entry("string_reverse string_upper string_lower", STRING, STRING),
  entry("string_trim string_trim_start string_trim_end", STRING, STRING),
  entry("char_is_space char_is_digit char_is_letter", STRING, BOOL),
].flat();

const [xs, ys, zs] = [A, B, C].map(signal);

const COMMON_SIGNAL: readonly Callable[] = [
  entry("head", xs, A),
  entry("const", A, xs),
  entry("mk_sig", later(A), later(xs)),
  entry("mk_sig_of_channel", channel(STRING), later(signal(STRING))),
  entry("init_signal", channel(STRING), STRING, signal(STRING)),
  entry("map", arrow(A, B), xs, ys),
  entry("map_l", arrow(A, B), later(xs), later(ys)),
  entry("stop", arrow(A, BOOL), xs, xs),
  entry("filter", arrow(A, BOOL), xs, later(xs)),
  entry("filter_l", arrow(A, BOOL), later(xs), later(xs)),
  entry("filter_map", arrow(A, option(B)), xs, later(ys)),
  entry("filter_map_l", arrow(A, option(B)), later(xs), later(ys)),
  entry("map2 trigger", arrow(A, B, C), xs, ys, zs),
  entry("map2_l", arrow(A, B, C), xs, later(ys), later(C)),
  entry("zip sample", xs, ys, signal(pair(A, B))),
  entry("sample_l", later(xs), ys, later(signal(pair(A, B)))),
  entry("trigger_l", arrow(A, B, C), later(xs), ys, later(zs)),
  entry("interleave", arrow(A, A, A), xs, xs, xs),
  entry("interleave_l", arrow(A, A, A), xs, later(xs), xs),
  entry("interleave_l_right", arrow(A, A, A), later(xs), xs, xs),
  entry("merge_events", arrow(sync(A, B), C), C, xs, ys, zs),
  entry("sync_signals", arrow(sync(xs, ys), zs), xs, ys, zs),
  entry("switch", xs, later(xs), xs),
  entry("switch_s", xs, later(arrow(A, xs)), xs),
  entry("jump", arrow(A, option(xs)), xs, xs),
].flat();

const OCCASIONAL_SIGNAL: readonly Callable[] = [
  entry("drop_repeats", xs, xs),
  entry("interleave_from", arrow(A, A, A), A, xs, xs, xs),
  entry("sync_signals_l", arrow(sync(A, B), C), later(A), later(B), later(C)),
  counted(120, entry("debounce throttle", INT, xs, later(xs))),
  counted(120, entry("debounce_l throttle_l", INT, later(xs), later(xs))),
].flat();

export const WHOLE_LIBRARY: readonly Callable[] = [
  COMMON_PLAIN,
  OCCASIONAL_PLAIN,
  COMMON_SIGNAL,
  OCCASIONAL_SIGNAL,
].flat();

/**
 * What one program may call: all the common functions and a few of the occasional ones. Those are
 * many and bring much code with them: all at once would crowd out the rest and slow the compiler.
 */
export function chooseLibrary(chance: Chance, reactive: boolean): Callable[] {
  const plain = [...COMMON_PLAIN, ...OCCASIONAL_PLAIN.filter(() => chance.percent(15))];
  if (!reactive) return plain;
  return [...plain, ...COMMON_SIGNAL, ...OCCASIONAL_SIGNAL.filter(() => chance.percent(25))];
}
