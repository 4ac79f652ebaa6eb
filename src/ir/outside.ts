/**
 * The one door: all that a program can ask of the outside, and all that it can hear from it, as the
 * rows of two tables. Primitives, scripts, recordings and both back ends are written over the rows.
 */
import type { Span } from "../support/diagnostics/diagnostic.js";
import { FILES } from "./features/files.js";
import { NET } from "./features/net.js";
import { SURROUNDINGS } from "./features/surroundings.js";
import type { ForeignFunction, Linkage } from "./foreign.js";

/** The rows of each feature. `docs/extending.md` says what the back ends need for one. */
const FEATURES = {
  surroundings: SURROUNDINGS,
  net: NET,
  files: FILES,
} satisfies Record<string, FeatureRows>;

/** `foreign` has the rows that a program declares itself. */
export type FeatureName = keyof typeof FEATURES | "foreign";

/** A `handle` is a number that the world gave out for something of its own. */
export const OUTSIDE_TYPES = ["unit", "int", "float", "bool", "string", "handle"] as const;

export type OutsideType = (typeof OUTSIDE_TYPES)[number];

/** A value on its way through the door. A string is bytes, one in each character. */
export interface ValueOfType {
  unit: null;
  int: bigint;
  float: number;
  bool: boolean;
  string: string;
  handle: bigint;
}

export type OutsideValue = ValueOfType[OutsideType];

export type ValuesOf<Types extends readonly OutsideType[]> = {
  -readonly [Index in keyof Types]: ValueOfType[Types[Index]];
};

export interface CallRow {
  readonly name: string;
  readonly params: readonly OutsideType[];
  readonly result: OutsideType;
  /** A feature's call is the primitive `call_NAME`, and a recording keeps its result. */
  readonly feature?: FeatureName;
}

export interface ChannelRow {
  readonly name: string;
  /** The type of its events. */
  readonly value: OutsideType;
  /** The `Int` that it is opened with, from 0 on. Channels with one argument get the same events. */
  readonly argument?: { readonly least: bigint; readonly most: bigint };
  /** A standing channel is always open, under this number. The others are opened by `open_NAME`. */
  readonly number?: number;
  /** Its events come from logical time: the argument is a period, and a script says `advance`. */
  readonly isClock?: boolean;
  /** Its events are keys. A program that does not hold the row takes no step for them. */
  readonly isKeys?: boolean;
  /** The word that starts its lines in a script, in place of `send NAME`. */
  readonly word?: string;
  /** Whose driver opens it, feeds it and closes it. */
  readonly feature?: FeatureName;
}

export interface FeatureRows {
  readonly calls: Readonly<Record<string, Omit<CallRow, "name" | "feature">>>;
  readonly channels: Readonly<Record<string, Pick<ChannelRow, "value" | "argument">>>;
}

function rowsOfFeatures<Table extends keyof FeatureRows>(table: Table): Outside[Table] {
  return Object.entries<FeatureRows>(FEATURES).flatMap(([feature, rows]) =>
    Object.entries(rows[table]).map(([name, row]) => ({ name, feature, ...row })),
  );
}

function table<const Rows extends Record<string, object>>(
  rows: Rows,
): { readonly [Name in keyof Rows]: Rows[Name] & { readonly name: Name } } {
  const named = Object.entries(rows).map(([name, row]) => [name, { name, ...row }]);
  return Object.fromEntries(named) as ReturnType<typeof table<Rows>>;
}

/** The calls behind output, which a replay makes again. The C runtime has `rz_world_NAME` for each. */
export const CALLS = table({
  /** To standard output. */
  write: { params: ["string"], result: "unit" },
  /** To standard error, after all that was written to standard output. */
  write_error: { params: ["string"], result: "unit" },
  /** To a loopback port. */
  connect: { params: ["int"], result: "handle" },
  send: { params: ["handle", "string"], result: "unit" },
  /** Nothing more will be sent. */
  disconnect: { params: ["handle"], result: "unit" },
}) satisfies Record<string, CallRow>;

export const CHANNELS = table({
  console: { value: "string", number: 0, word: "console" },
  keyboard: { value: "string", number: 1, word: "key", isKeys: true },
  /** Gives the milliseconds since it was opened. */
  timer: { value: "int", argument: { least: 1n, most: 2n ** 63n - 1n }, isClock: true },
  /** The lines that clients send to a loopback port. */
  port: { value: "string", argument: { least: 1n, most: 65535n }, word: "port" },
  /** One event, at the end of standard input or of the script. */
  console_closed: { value: "unit" },
}) satisfies Record<string, ChannelRow>;

export type CallName = keyof typeof CALLS;
export type ChannelName = keyof typeof CHANNELS;

export type StandingName = {
  [Name in ChannelName]: (typeof CHANNELS)[Name] extends { number: number } ? Name : never;
}[ChannelName];

export type OpenedName = Exclude<ChannelName, StandingName>;

/** A channel that the program makes is no row: the world never hears of it, so nothing is recorded. */
export const OWN_CHANNEL: ChannelRow = { name: "own", value: "unit" };

/** Such channels are numbered downwards from here. */
export const FIRST_OWN_CHANNEL = -2;

export interface Outside {
  readonly calls: readonly CallRow[];
  readonly channels: readonly ChannelRow[];
  /** What the program's own calls mean in C. Printed IR has none. */
  readonly declared?: readonly ForeignFunction[];
  readonly linkage?: Linkage;
  /** The user's code that first led to each row. Printed IR has none. */
  readonly uses?: ReadonlyMap<CallRow | ChannelRow, Span>;
}

/** The rows that the library declares. A program holds those of them that it mentions. */
export const LIBRARY_OUTSIDE: Outside = {
  calls: [...Object.values(CALLS), ...rowsOfFeatures("calls")],
  channels: [...Object.values(CHANNELS), ...rowsOfFeatures("channels")],
};

export const STANDING_CHANNELS = LIBRARY_OUTSIDE.channels.filter((row) => row.number !== undefined);
export const OPENED_CHANNELS = LIBRARY_OUTSIDE.channels.filter((row) => row.number === undefined);

export function isStandingName(name: string): name is StandingName {
  return STANDING_CHANNELS.some((row) => row.name === name);
}

/** Something for each channel that is opened, under the name of the primitive that opens it. */
export function byOpener<Entry>(
  entryOf: (row: ChannelRow) => Entry,
): Record<`open_${OpenedName}`, Entry> {
  const entries = OPENED_CHANNELS.map((row) => [`open_${row.name}`, entryOf(row)]);
  return Object.fromEntries(entries) as Record<`open_${OpenedName}`, Entry>;
}

export function featuresOf({ calls, channels }: Outside): FeatureName[] {
  return [...new Set([...calls, ...channels].flatMap((row) => row.feature ?? []))];
}

export function foreignCalls({ calls }: Outside): CallRow[] {
  return calls.filter((row) => row.feature === "foreign");
}

/** Those that C feeds, and so not that of handles. */
export function foreignChannels({ channels }: Outside): ChannelRow[] {
  return channels.filter((row) => row.feature === "foreign" && row.argument === undefined);
}

/** Whether the program calls `arguments`, so that its command line is its own. */
export function takesArguments({ outside }: { readonly outside: Outside }): boolean {
  return outside.calls.some((row) => row.name === "argument_count");
}

/** The channels that a script for the program may name. */
export function scriptedRows({ channels }: Outside): ChannelRow[] {
  const foreign = channels.filter((row) => row.feature === "foreign");
  return [...STANDING_CHANNELS, ...OPENED_CHANNELS, ...foreign];
}

/** Which channels of standard input a program holds, which decides how that is read. */
export interface InputUse {
  readonly usesConsole: boolean;
  readonly usesKeyboard: boolean;
}

export function inputUseOf({ outside }: { readonly outside: Outside }): InputUse {
  const holds = ({ name }: ChannelRow): boolean =>
    outside.channels.some((row) => row.name === name);
  return { usesConsole: holds(CHANNELS.console), usesKeyboard: holds(CHANNELS.keyboard) };
}
