/** A program as a freestanding C file and its header, for a host that owns the loop and the memory. */
import { HANDLE_ROW } from "../../src/ir/foreign.js";
import type { Program } from "../../src/ir/ir.js";
import { foreignCalls, type Outside } from "../../src/ir/outside.js";
import { emitProgram } from "../emit/program.js";
import { Writer } from "../emit/writer.js";
import { writeCallWrappers } from "../foreign/wrappers.js";
import { CORE } from "../platforms.js";
import { refuseLacks } from "../targets/lacks.js";
import type { TargetName } from "../targets/table.js";
import type { Lack } from "../targets/target.js";
import { runtimeFile, spliceFiles } from "../units.js";
import { refuseCodeAfterLoop } from "./after-loop.js";
import { settleConditions } from "./conditions.js";
import { pruned } from "./prune.js";
import { sendersOf } from "./senders.js";

export interface LibraryOptions {
  /** Begins every name in the header. A C identifier. */
  readonly prefix: string;
  /** The header's file name, as the source includes it. */
  readonly headerName: string;
  /** Where the source will be. The program's own headers are named from there. */
  readonly folder?: string;
  /** Whether the host may ask for a recording. */
  readonly recordable?: boolean;
  /** If it is known what the source will be compiled for. */
  readonly target?: TargetName;
  /** C that defines the `@extern` calls, in place of that which calls their headers' functions. */
  readonly calls?: string;
}

export interface Library {
  readonly source: string;
  readonly header: string;
}

/** The first line of both files. */
export const LIBRARY_BANNER = "/* Written by `rizzo build --library`. Edits are lost. */\n";

const LACKS: readonly Lack[] = [
  { name: "files or processes", features: ["files"] },
  { name: "sockets", features: ["net"], rows: ["port", "connect"] },
  { name: "arguments, variables or the date", features: ["surroundings"] },
];

const HEADER = "platform/library/app.h";
const OWN_FILES = [
  "app",
  "arena",
  "arguments",
  "escape",
  "exact",
  "handles",
  "memory",
  "routines",
  "sources",
  "world",
];
const WORLD_FILES = ["buffer", "keys", "scripts/calls", "scripts/record"];
/** The arena takes the place of the first two. */
const LEFT_OUT = /^(heap\/pages|heap\/pool|inspect\/\w+)\.c$/;

const FILES = [
  "config.h",
  "rizzo.h",
  ...[...CORE.hot, ...CORE.cold].filter((name) => !LEFT_OUT.test(name)),
  ...WORLD_FILES.map((name) => `world/${name}.c`),
  ...OWN_FILES.map((name) => `platform/library/${name}.c`),
];

/** Those that the runtime does not work out from others. */
function choicesOf(
  { outside }: Program,
  code: string,
  { recordable = false }: LibraryOptions,
): [string, boolean][] {
  const types = [
    ...outside.channels.map(({ value }) => value),
    ...outside.calls.flatMap(({ params, result }) => [...params, result]),
  ];
  const reports = ["STATS", "TRACE", "DEBUG_INFO", "DEBUG_MALLOC", "INFO_HEAP", "SANITIZE"];
  return [
    ...reports.map((name): [string, boolean] => [`RZ_${name}`, false]),
    ["RZ_LIBRARY", true],
    ["RZ_RECORDABLE", recordable],
    ["RZ_HAS_ARRAYS", /\brz_(array|vector)_/.test(code)],
    ["RZ_HAS_STATE_SIGNALS", code.includes("rz_stale_")],
    ["RZ_HAS_UNFUSED_LATERS", /\bRZ_MODAL_(LATERAPP|SYNC)\b/.test(code)],
    ["RZ_HAS_FLOAT_ROWS", types.includes("float")],
    ["RZ_HAS_HANDLES", outside.channels.some(({ name }) => name === HANDLE_ROW)],
  ];
}

function wrappersOf(outside: Outside, folder?: string): string {
  if (foreignCalls(outside).length === 0) return "";
  const out = new Writer();
  writeCallWrappers(out, outside, ({ span }) => out.at(span), folder);
  return out.toString();
}

/** Throws a `CompileError` if the program does what a library cannot. */
export function emitLibrary(program: Program, options: LibraryOptions): Library {
  refuseLacks(program, "a library", LACKS);
  refuseCodeAfterLoop(program);

  const { prefix } = options;
  const code = emitProgram(program, { library: true, target: options.target });
  const choices = choicesOf(program, code, options);
  const settings = new Map([
    ...choices,
    ["RZ_LAZY", program.pool !== undefined],
    ["RZ_CELLS_ARE_BLOCKS", true],
    ["RZ_INSPECT", false],
    ["RZ_COUNTING", false],
  ]);
  const adapted = (text: string): string =>
    settleConditions(text, settings)
      .replace(/\bapp_/g, `${prefix}_`)
      .replace(/\bAPP_/g, `${prefix.toUpperCase()}_`);

  const senders = sendersOf(program.outside, prefix);
  const declared = senders.map(({ declaration }) => `${declaration}\n`).join("");
  const header = adapted(runtimeFile(HEADER)).replace("/* SENDERS */\n\n", declared);
  const exported = new Set(header.match(new RegExp(`\\b${prefix}_\\w+(?=\\()`, "g")));

  const whole = [
    ...choices.map(([name, isOn]) => `#define ${name} ${Number(isOn)}\n`),
    program.pool ? `#define RZ_CELL_WORDS ${program.pool.cellWords}\n` : "",
    adapted(spliceFiles(FILES, [HEADER])),
    ...senders.map(({ definition }) => definition),
    code,
    options.calls ?? wrappersOf(program.outside, options.folder),
  ];
  const opening = [
    LIBRARY_BANNER,
    `#include "${options.headerName}"\n\n`,
    '#pragma GCC diagnostic ignored "-Wunused-function"\n\n',
  ];
  return {
    source: opening.join("") + pruned(whole.join("\n"), exported, prefix),
    header: LIBRARY_BANNER + header,
  };
}
