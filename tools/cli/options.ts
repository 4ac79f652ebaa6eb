/** The options that several commands share, in groups. */
import type { Argv, InferredOptionTypes, Options } from "yargs";
import { TARGET_NAMES, type TargetName } from "../../cbackend/targets/table.js";
import { MEMORY_MODES, type MemoryMode } from "../../src/ir/memory.js";
import { MAX_SEED, MIN_SEED } from "../../src/support/values/random.js";

/** When an option that takes one value is repeated, the last one counts. */
function lastOf(value: string | string[]): string {
  return Array.isArray(value) ? value[value.length - 1] : value;
}

interface ValueOption<T> {
  readonly describe: string;
  readonly group: string;
  readonly type: "string";
  readonly requiresArg: true;
  readonly coerce: (value: string | string[]) => T;
}

function parsedOption<T>(
  group: string,
  describe: string,
  parse: (text: string) => T,
): ValueOption<T> {
  const coerce = (value: string | string[]): T => parse(lastOf(value));
  return { group, describe, type: "string", requiresArg: true, coerce };
}

export function textOption(group: string, describe: string): ValueOption<string> {
  return parsedOption(group, describe, (text) => {
    if (text === "") throw new Error("an option was given an empty value");
    return text;
  });
}

function parseLevel(text: string): 0 | 2 {
  if (!/^[0-3]$/.test(text)) throw new Error(`-O${text} is not a level; use -O0 or -O2`);
  return text === "0" ? 0 : 2;
}

function parseSeed(text: string): bigint {
  const seed = /^-?\d+$/.test(text) ? BigInt(text) : undefined;
  if (seed !== undefined && seed >= MIN_SEED && seed <= MAX_SEED) return BigInt.asUintN(64, seed);
  throw new Error(`--seed takes a whole number that fits in 64 bits, not \`${text}\``);
}

function parseMemory(text: string): MemoryMode {
  const mode = MEMORY_MODES.find((each) => each === text);
  if (mode !== undefined) return mode;
  throw new Error(`--memory takes ${MEMORY_MODES.join(" or ")}, not \`${text}\``);
}

function parseTarget(text: string): TargetName {
  const target = TARGET_NAMES.find((each) => each === text);
  if (target !== undefined) return target;
  throw new Error(`--target takes one of ${TARGET_NAMES.join(", ")}, not \`${text}\``);
}

/** A built executable reads its own `--heap-limit` in the same way. */
function parseBytes(text: string): number {
  const [, digits, unit = ""] = /^(\d+)([KMG])?$/i.exec(text) ?? [];
  const bytes = Number(digits) * 1024 ** ["", "K", "M", "G"].indexOf(unit.toUpperCase());
  if (Number.isSafeInteger(bytes) && bytes > 0) return bytes;
  throw new Error(`--heap-limit takes a number of bytes, as in 65536, 64K or 2G, not \`${text}\``);
}

export const GROUP = {
  result: "Result:",
  program: "Program:",
  events: "Events:",
  reports: "Reports:",
  native: "Native code:",
} as const;

const REPEATABLE = { type: "string", array: true, requiresArg: true } as const;

export const PROGRAM_OPTIONS = {
  O: parsedOption(GROUP.program, "-O0: the plain algorithms; -O2 (default): optimise", parseLevel),
  disable: { ...REPEATABLE, group: GROUP.program, describe: "Turn off the named optimisation" },
  memory: parsedOption(
    GROUP.program,
    "How cells are freed: eager (default) or constant-time",
    parseMemory,
  ),
  "heap-limit": parsedOption(
    GROUP.program,
    "With --memory constant-time: reserve these bytes for cells",
    parseBytes,
  ),
  I: {
    ...REPEATABLE,
    group: GROUP.program,
    describe: "Read this file, or this folder's .rizz files, first",
  },
  l: { ...REPEATABLE, group: GROUP.program, describe: "Link this C library, as in -l m" },
  "overwrite-stdpath": textOption(GROUP.program, "Use this file or folder as the library"),
} as const satisfies Record<string, Options>;

export const IR_OPTIONS = {
  unchecked: {
    type: "boolean",
    group: GROUP.program,
    describe: "Take a .rcir file even if its counts do not balance",
  },
} as const satisfies Record<string, Options>;

export const EVENT_OPTIONS = {
  events: textOption(GROUP.events, "Take events from this script, in virtual time"),
  record: textOption(GROUP.events, "Write the run's events, seed and call results to this script"),
  seed: parsedOption(GROUP.events, "Seed random_int with this number", parseSeed),
} as const satisfies Record<string, Options>;

export const MEASURE_OPTIONS = {
  stats: textOption(GROUP.reports, "Write the counters to this file as JSON, at exit"),
  trace: textOption(GROUP.reports, "Write each step's heap to this file as JSON Lines"),
} as const satisfies Record<string, Options>;

const REPORT = { type: "boolean", group: GROUP.reports } as const;

export const REPORT_OPTIONS = {
  "debug-info": { ...REPORT, describe: "Print the signal list after each step" },
  "debug-malloc": { ...REPORT, describe: "Print each allocation, reuse and free" },
  "info-heap": { ...REPORT, describe: "Print the steps taken and signals left, at exit" },
} as const satisfies Record<string, Options>;

export const COMPILER_OPTIONS = {
  target: parsedOption(GROUP.native, `Build for one of ${TARGET_NAMES.join(", ")}`, parseTarget),
  cc: textOption(GROUP.native, "The C compiler; else $CC, cc, gcc or clang"),
  sanitize: {
    type: "boolean",
    group: GROUP.native,
    describe: "Build with AddressSanitizer and UBSan",
  },
} as const satisfies Record<string, Options>;

export const NATIVE_OPTIONS = {
  ...COMPILER_OPTIONS,
  "full-effort": {
    type: "boolean",
    group: GROUP.native,
    describe: "Optimise a large program fully, as build does by default",
  },
} as const satisfies Record<string, Options>;

export type ProgramArguments = InferredOptionTypes<typeof PROGRAM_OPTIONS> & {
  files: string[];
  /** The program's own, for a command that runs it. */
  arguments?: string[];
};
export type IrArguments = InferredOptionTypes<typeof IR_OPTIONS>;
export type EventArguments = InferredOptionTypes<typeof EVENT_OPTIONS>;
export type MeasureArguments = InferredOptionTypes<typeof MEASURE_OPTIONS>;
export type ReportArguments = InferredOptionTypes<typeof REPORT_OPTIONS>;
export type CompilerArguments = InferredOptionTypes<typeof COMPILER_OPTIONS>;
export type NativeArguments = InferredOptionTypes<typeof NATIVE_OPTIONS>;

/** What `run` and `sim` take. */
export type RunArguments = ProgramArguments &
  IrArguments &
  EventArguments &
  MeasureArguments &
  ReportArguments;

/** Adds what every command that reads a program takes. */
export function withProgram(parser: Argv): Argv<ProgramArguments> {
  return parser
    .positional("files", {
      describe: "The source files of one program, with its C files",
      type: "string",
      array: true,
      demandOption: true,
      default: undefined,
    })
    .options(PROGRAM_OPTIONS);
}

export function withRun(parser: Argv): Argv<RunArguments> {
  return withProgram(parser).options({
    ...IR_OPTIONS,
    ...EVENT_OPTIONS,
    ...MEASURE_OPTIONS,
    ...REPORT_OPTIONS,
  });
}

/** The reports as both back ends name them. */
export function reportsOf(
  args: ReportArguments,
): Record<"debugInfo" | "debugMalloc" | "infoHeap", boolean> {
  return {
    debugInfo: args["debug-info"] ?? false,
    debugMalloc: args["debug-malloc"] ?? false,
    infoHeap: args["info-heap"] ?? false,
  };
}
