/** Translation units that need no other file: the runtime's headers are spliced into them. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CellPool, Program } from "../src/ir/ir.js";
import { memo } from "../src/support/memo.js";
import { packageRoot } from "./package-root.js";
import type { Effort } from "./emit/effort.js";
import { emitParts, emitProgram } from "./emit/program.js";
import { type NativeOptions, optionMacros } from "./options.js";

const LOCAL_INCLUDE = /^#include "(.+)"\r?\n/gm;
const PROGRAM_HEADER = "rizzo.h";

/** What runs once, or mostly waits for the system. */
const SUPPORT_SOURCES = [
  "failure.c",
  "heap/buffer.c",
  "heap/pages.c",
  "inspect/census.c",
  "inspect/counters.c",
  "inspect/inspect.c",
  "inspect/report.c",
  "inspect/trace.c",
  "platform/posix/process/arguments.c",
  "platform/posix/process/cgroup.c",
  "platform/posix/process/run.c",
  "platform/posix/process/stack.c",
  "reactive/channel.c",
  "values/output.c",
];

export interface Unit {
  readonly name: string;
  readonly text: string;
  /** How hard the C compiler should optimise it. */
  readonly level: 0 | 1 | 2;
  /** Generated code that is compiled with as few passes as serve. */
  readonly isBulk?: boolean;
}

const LEVELS: Readonly<Record<Effort, Unit["level"]>> = { none: 0, quick: 1, full: 2 };

let loadedFiles: ReadonlyMap<string, string> | undefined;

function runtimeFiles(): ReadonlyMap<string, string> {
  const folder = join(packageRoot(), "runtime-c");
  loadedFiles ??= new Map(
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => /\.[ch]$/.test(name))
      .sort()
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
  return loadedFiles;
}

function runtimeSources(): string[] {
  return [...runtimeFiles().keys()].filter((name) => name.endsWith(".c"));
}

const splicedTexts = new Map<string, string>();

function splice(names: readonly string[], options: NativeOptions, pool?: CellPool): string {
  const macros = optionMacros(options, pool);
  return memo(splicedTexts, macros + names.join(), () => macros + spliceFiles(names));
}

/** Each file comes once, after those it includes, so no include may depend on an `#if`. */
function spliceFiles(names: readonly string[]): string {
  const seen = new Set<string>();
  const parts: string[] = [];
  const add = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const text = runtimeFiles().get(name);
    if (text === undefined) throw new Error(`the C runtime has no file ${name}`);
    for (const [, included] of text.matchAll(LOCAL_INCLUDE)) add(join(dirname(name), included));
    parts.push(`/* ---- ${name} ---- */\n\n${text.replace(LOCAL_INCLUDE, "")}\n`);
  };
  ["config.h", ...names].forEach(add);
  return parts.join("");
}

function isWorld(name: string): boolean {
  return /^(world|platform)\//.test(name) && !SUPPORT_SOURCES.includes(name);
}

/** The runtime, in parts that compile side by side. The world is the same under every option. */
export function runtimeUnits(options: NativeOptions, pool?: CellPool): Unit[] {
  const sources = runtimeSources();
  const core = sources.filter((name) => !isWorld(name) && !SUPPORT_SOURCES.includes(name));
  return [
    { name: "core", text: splice(core, options, pool), level: 2 },
    { name: "support", text: splice(SUPPORT_SOURCES, options, pool), level: 1 },
    { name: "world", text: splice(sources.filter(isWorld), {}), level: 1 },
  ];
}

export function wholeProgramUnit(program: Program, options: NativeOptions): Unit {
  const text = splice([PROGRAM_HEADER], options, program.pool) + emitProgram(program, options);
  return { name: "program", text, level: options.quick ? 0 : 2 };
}

export function programUnits(program: Program, options: NativeOptions, processors: number): Unit[] {
  if (options.quick) return [wholeProgramUnit(program, options)];
  const headers = splice([PROGRAM_HEADER], options, program.pool);
  return emitParts(program, options, processors).map(({ text, effort }, index) => {
    const name = `program${index}`;
    return { name, text: headers + text, level: LEVELS[effort], isBulk: effort === "quick" };
  });
}

/** The runtime and the program as one C11 file. */
export function emitStandaloneC(program: Program, options: NativeOptions): string {
  const sanitizers = options.sanitize ? " -fsanitize=address,undefined" : "";
  return [
    `/* A Rizzo program, after its runtime. Build it with: cc -O2${sanitizers} FILE.c */\n`,
    splice([PROGRAM_HEADER, ...runtimeSources()], options, program.pool),
    emitProgram(program, options),
  ].join("");
}
