/** Translation units that need no other file: the runtime's headers are spliced into them. */
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import type { CellPool, Program } from "../src/ir/ir.js";
import { featuresOf, type Outside } from "../src/ir/outside.js";
import { memo } from "../src/support/memo.js";
import { CORE, platformFiles } from "./platforms.js";
import { packageRoot } from "./package-root.js";
import type { Effort } from "./emit/effort.js";
import { emitParts, emitProgram } from "./emit/program.js";
import { type NativeOptions, optionMacros } from "./options.js";
import { emitWrappers } from "./foreign/wrappers.js";
import { targetOf } from "./targets/table.js";

const LOCAL_INCLUDE = /^#include "(.+?)".*\r?\n/gm;
const PROGRAM_HEADER = "rizzo.h";

export interface Unit {
  readonly name: string;
  readonly text: string;
  /** How hard the C compiler should optimise it. */
  readonly level: 0 | 1 | 2;
  /** Generated code that is compiled with as few passes as serve. */
  readonly isBulk?: boolean;
}

const LEVELS: Readonly<Record<Effort, Unit["level"]>> = { none: 0, quick: 1, full: 2 };

const loadedFiles = new Map<string, string>();

export function runtimeFile(name: string): string {
  return memo(loadedFiles, name, () =>
    readFileSync(join(packageRoot(), "runtime-c", name), "utf8"),
  );
}

const splicedTexts = new Map<string, string>();

function splice(names: readonly string[], options: NativeOptions, pool?: CellPool): string {
  const macros = optionMacros(options, pool);
  const files = [...targetOf(options).platform.prelude, "config.h", ...names];
  return memo(splicedTexts, macros + files.join(), () => macros + spliceFiles(files));
}

/** Each file comes once, after those it includes, so no include may depend on an `#if`. */
export function spliceFiles(names: readonly string[], leftOut: readonly string[] = []): string {
  const seen = new Set(leftOut);
  const parts: string[] = [];
  const add = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const text = runtimeFile(name);
    for (const [, included] of text.matchAll(LOCAL_INCLUDE)) {
      add(posix.join(name, "..", included));
    }
    parts.push(`/* ---- ${name} ---- */\n\n${text.replace(LOCAL_INCLUDE, "")}\n`);
  };
  names.forEach(add);
  return parts.join("");
}

/** The runtime, in parts that compile side by side. */
export function runtimeUnits(options: NativeOptions, pool?: CellPool): Unit[] {
  const { platform } = targetOf(options);
  const { target } = options;
  return [
    { name: "core", text: splice([...CORE.hot, ...platform.hot], options, pool), level: 2 },
    { name: "support", text: splice([...CORE.cold, ...platform.cold], options, pool), level: 1 },
    { name: "world", text: splice(platform.world, { target }), level: 1 },
  ];
}

function featureFiles({ outside }: Program, options: NativeOptions): string[] {
  const { platform } = targetOf(options);
  return featuresOf(outside).flatMap((feature) => platform.features[feature] ?? []);
}

/** The handlers and drivers that a program needs beside the runtime. */
export function featureUnits(program: Program, { target }: NativeOptions): Unit[] {
  const files = featureFiles(program, { target });
  return files.length === 0
    ? []
    : [{ name: "features", text: splice(files, { target }), level: 1 }];
}

/** The one unit that includes the user's headers. */
export function wrapperText(outside: Outside, { target }: NativeOptions): string {
  return (
    splice(platformFiles("hosted/foreign", "foreign.h queue.h"), { target }) + emitWrappers(outside)
  );
}

/** With the wrappers, this makes the process that runs C for the simulator. */
export function helperUnit(): Unit {
  const shared = platformFiles("hosted/foreign", "helper.c queue.c values.c");
  const text = splice([...shared, ...(targetOf({}).helperFiles ?? [])], {});
  return { name: "helper", text, level: 1 };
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
  const { platform, compiler, flags, linkFlags } = targetOf(options);
  const command = compiler
    ? [compiler.commands[0], ...flags, "-O2 FILE.c", ...linkFlags].join(" ")
    : `cc -O2${options.sanitize ? " -fsanitize=address,undefined" : ""} FILE.c`;
  return [
    `/* A Rizzo program, after its runtime. Build it with: ${command} */\n`,
    splice(
      [
        PROGRAM_HEADER,
        ...CORE.hot,
        ...CORE.cold,
        ...platform.hot,
        ...platform.cold,
        ...platform.world,
        ...featureFiles(program, options),
      ],
      options,
      program.pool,
    ),
    emitProgram(program, options),
    featuresOf(program.outside).includes("foreign") ? emitWrappers(program.outside) : "",
  ].join("");
}
