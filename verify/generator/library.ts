/**
 * The library as the generator sees it. The names and types are read from the checked library, so a
 * new function is called with any arguments of its type unless this file says otherwise.
 */
import { memo } from "../../src/support/memo.js";
import type { CheckedLibrary } from "../../src/types/check.js";
import type { OperandClass, Scheme } from "../../src/types/environment.js";
import type { Type as CheckedType } from "../../src/types/typed.js";
import type { Chance } from "./chance.js";
import { arrow, FLOAT, INT, named, ORDERED_TYPES, STRING, substitute } from "./types.js";
import { list, option, pair, variablesOf, type Type } from "./types.js";

export interface Callable {
  readonly name: string;
  readonly type: Type;
  readonly generics: readonly string[];
  /** The parameters that its definition takes; unknown for a variable. */
  readonly arity?: number;
  /** A rough count of the expressions that a call evaluates. */
  readonly cost: number;
  /** By position, the parameters that must be small positive numbers, and the most each may be. */
  readonly limits?: Limits;
}

export type Limits = Readonly<Record<number, number | undefined>>;

/** One library function, at each choice of the type variables that may not be just any type. */
export type Instances = readonly Callable[];

function words(...lines: string[]): ReadonlySet<string> {
  return new Set(lines.flatMap((line) => line.split(" ")));
}

/** These are called too, but only by rules that know what they need. */
export const WITH_OWN_RULES = words(
  // They fail on some arguments.
  "fail char_code div mod int_of_float list_head list_tail string_split random_int",
  "array_make array_get array_set reshape",
  // They feed a result back into a function, which could double it every round.
  "list_fold list_fold_right dict_fold scan scan_l switch_r",
  // They must suit the event script, or they decide when the program ends.
  "console keyboard clock port_input port_out_signal quit_at start_event_loop",
  "console_out_signal console_out_signal_l",
  // An event that leads to another could keep the loop going for ever.
  "for_each for_each_l new_channel send",
);

/** What these give depends on more than the program and its script, so they are never called. */
export const NOT_REPEATABLE = words("arguments environment now");

const PERIOD: Limits = { 0: 120 };

const LIMITS: Readonly<Record<string, Limits | undefined>> = {
  list_range: { 0: 3, 1: 8 },
  list_repeat: { 0: 4 },
  format_float: { 0: 20 },
  string_repeat: { 1: 3 },
  string_pad_left: { 1: 8 },
  string_pad_right: { 1: 8 },
  timeout: PERIOD,
  debounce: PERIOD,
  debounce_l: PERIOD,
  throttle: PERIOD,
  throttle_l: PERIOD,
};

/** What any program may call. The rest all at once would crowd out the language's own forms. */
const COMMON = words(
  "fst snd not eq add sub mul min max lt gt abs parse_int string_of_int string_contains",
  "float_of_int string_of_float parse_float sqrt shape array_of_list array_to_list",
  "list_is_empty list_length list_append list_reverse list_map list_map2 list_zip list_unzip",
  "list_filter list_filter_map list_find list_exists list_head_option list_flatten",
  "head const mk_sig init_signal map map_l stop filter filter_l filter_map filter_map_l map2 map2_l",
  "trigger trigger_l zip sample sample_l interleave interleave_l merge_events sync_signals",
  "switch switch_s jump",
);

const OCCASIONAL_PERCENT = 15;
const TOURED_PER_PROGRAM = 4;
const CALL_COST = 5;
const REACTIVE_TYPES = ["Signal", "Later", "Delayed", "Chan"];

/** What the first argument of these types can be, for there to be values worth making. */
const FIRST_ARGUMENTS: Readonly<Record<string, readonly Type[] | undefined>> = {
  Chan: [STRING],
  Dict: ORDERED_TYPES,
};

const OPERANDS: Readonly<Record<OperandClass, readonly Type[]>> = {
  numeric: [INT, FLOAT],
  addable: ORDERED_TYPES,
  ordered: [...ORDERED_TYPES, pair(option(FLOAT), list(STRING))],
};

function variableName(id: number): string {
  return `'library_${id}`;
}

function convert(type: CheckedType): Type {
  if (type.kind === "variable") return named(variableName(type.id));
  if (type.kind === "function") return arrow(convert(type.from), convert(type.to));
  return named(type.symbol.name, ...type.args.map(convert));
}

function partsOf(type: Type): Type[] {
  return [type, ...type.args.flatMap(partsOf)];
}

function arrowsIn(type: Type): number {
  return type.name === "->" ? 1 + arrowsIn(type.args[1]) : 0;
}

interface PublicValue {
  readonly name: string;
  readonly scheme: Scheme;
}

function instancesOf({ name, scheme }: PublicValue): Instances {
  const general = convert(scheme.type);
  const narrowed = new Map<string, readonly Type[]>();
  for (const part of partsOf(general)) {
    const allowed = FIRST_ARGUMENTS[part.name];
    if (allowed) variablesOf(part.args[0]).forEach((variable) => narrowed.set(variable, allowed));
  }
  for (const { id, operands } of scheme.generics) {
    if (operands) {
      narrowed.set(variableName(id), OPERANDS[operands]);
    }
  }

  let types = [general];
  for (const [variable, allowed] of narrowed) {
    types = types.flatMap((type) =>
      allowed.map((choice) => substitute(type, new Map([[variable, choice]]))),
    );
  }
  const shared = { name, arity: arrowsIn(general), cost: CALL_COST, limits: LIMITS[name] };
  return types.map((type) => ({ ...shared, type, generics: variablesOf(type) }));
}

export function publicValuesOf({ environment }: CheckedLibrary): PublicValue[] {
  return environment.values
    .map(({ symbol, scheme }) => ({ name: symbol.name, scheme }))
    .filter(({ name }) => !name.startsWith("_"));
}

const readLibraries = new Map<CheckedLibrary, readonly Instances[]>();

/** The functions that take any arguments, less the reactive ones if the program has no loop. */
export function callablesOf(library: CheckedLibrary, reactive: boolean): readonly Instances[] {
  const all = memo(readLibraries, library, () =>
    publicValuesOf(library)
      .filter(({ name }) => !WITH_OWN_RULES.has(name) && !NOT_REPEATABLE.has(name))
      .map(instancesOf),
  );
  const isPlain = ([{ type }]: Instances): boolean =>
    partsOf(type).every(({ name }) => !REACTIVE_TYPES.includes(name));
  return reactive ? all : all.filter(isPlain);
}

/** What one program's expressions may call: the common functions and a few of the others. */
export function chooseLibrary(functions: readonly Instances[], chance: Chance): Callable[] {
  return functions
    .filter(([{ name }]) => COMMON.has(name) || chance.percent(OCCASIONAL_PERCENT))
    .flat();
}

/** What one program is sure to call. Consecutive seeds go through the whole library in turn. */
export function tourOf(functions: readonly Instances[], seed: number, chance: Chance): Callable[] {
  const start = (seed % functions.length) * TOURED_PER_PROGRAM;
  return Array.from({ length: TOURED_PER_PROGRAM }, (_, index) =>
    chance.pick(functions[(start + index) % functions.length]),
  );
}
