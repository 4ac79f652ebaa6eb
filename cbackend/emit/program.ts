/** A whole program as C, to follow `runtime-c/rizzo.h`. */
import type { Program } from "../../src/ir/ir.js";
import { scriptedRows } from "../../src/ir/outside.js";
import type { NativeOptions } from "../options.js";
import { LONGEST_ENTRY } from "./closures.js";
import { FunctionContext, ProgramContext } from "./context.js";
import type { StaticData } from "./data.js";
import { type Effort, groupsByEffort, isSmall } from "./effort.js";
import { writeFunction } from "./functions.js";
import { libraryRows, writeOutsideTables, writeRowPrimitives } from "./outside.js";
import { shareOut } from "./shares.js";
import { C_TYPES, placeFields, textLiteral } from "./syntax.js";
import { Writer } from "./writer.js";

/** What these warn of is either the source's business or on a path that never runs. */
const IGNORED_WARNINGS = [
  "pragmas",
  "unknown-warning-option",
  "unused",
  "unused-variable",
  "unused-const-variable",
  "unused-but-set-variable",
  "unused-parameter",
  "unused-but-set-parameter",
  "unused-function",
  "unneeded-internal-declaration",
  "unused-label",
  "infinite-recursion",
  "return-type",
  "tautological-compare",
  "address",
  "array-bounds",
  "stringop-overflow",
];

/** C that is compiled as one unit. */
export interface EmittedPart {
  readonly text: string;
  readonly effort: Effort;
}

interface Translation {
  readonly data: StaticData;
  readonly prelude: string;
  /** For each group, the C of each function. */
  readonly code: readonly { readonly texts: readonly string[]; readonly effort: Effort }[];
}

function translate(program: Program, options: NativeOptions, isSplit: boolean): Translation {
  const unit = new ProgramContext(program, options, isSplit);
  const code = groupsByEffort(program, options).map(({ functions, effort }) => {
    const texts = functions.map((fn) => {
      const out = new Writer();
      writeFunction(new FunctionContext(unit, unit.callees.get(fn.name), out, effort));
      return out.toString();
    });
    return { texts, effort };
  });
  unit.shapes.writeModalTable();
  unit.destroyers.write(unit.data.declarations);
  writeGlobals(unit);
  const rows = options.library ? libraryRows(program.outside) : scriptedRows(program.outside);
  writeRowPrimitives(unit.data.declarations, program.outside, rows);
  writeOutsideTables(unit.data.definitions, program.outside, rows, options.library);
  writeDescription(unit.data.definitions, unit, options);
  return { data: unit.data, prelude: preludeOf(unit), code };
}

/** The program as a single unit. */
export function emitProgram(program: Program, options: NativeOptions): string {
  const { data, prelude, code } = translate(program, options, false);
  return [prelude, data.definitions, ...code.map(({ texts }) => texts.join(""))].join("\n");
}

/** A large program as units that compile side by side, one of which holds the static data. */
export function emitParts(
  program: Program,
  options: NativeOptions,
  processors: number,
): EmittedPart[] {
  if (isSmall(program)) return [{ text: emitProgram(program, options), effort: "full" }];
  const { data, prelude, code } = translate(program, options, true);
  const opening = prelude + data.externals.toString();
  const parts = code.flatMap(({ texts, effort }) =>
    shareOut(texts, processors).map((text) => ({ text: opening + text, effort })),
  );
  return [...parts, { text: prelude + data.definitions.toString(), effort: "quick" }];
}

function preludeOf({ callees, data }: ProgramContext): string {
  const out = new Writer();
  out.line("/* ---- the program ---- */");
  out.line();
  for (const warning of IGNORED_WARNINGS) out.line(`#pragma GCC diagnostic ignored "-W${warning}"`);
  out.line();
  callees.writeDeclarations(out, data.linkage);
  out.line();
  return out.toString() + data.declarations.toString();
}

/** Both functions run once, and are as long as the program has globals. */
function writeGlobals({ program, callees, globalNames, data, options }: ProgramContext): void {
  const out = data.definitions;
  const prefix = options.library ? "static" : "RZ_UNOPTIMISED static";
  const globals = program.globals.map((global) => {
    return { ...global, name: globalNames.get(global.name)! };
  });
  for (const { name, repr } of globals) data.define(C_TYPES[repr], name, "0");
  out.braces(`${prefix} int64_t start_program(void)`, () => {
    for (const { name, initialiser } of globals) {
      out.line(`${name} = ${callees.get(initialiser).name}();`);
    }
    out.line(`return ${callees.get(program.main).name}();`);
  });
  out.braces(`${prefix} void drop_globals(void)`, () => {
    for (const { name, repr } of globals.toReversed()) {
      if (repr === "ref") out.line(`rz_heap_drop(${name});`);
    }
  });
}

function writeDescription(out: Writer, unit: ProgramContext, options: NativeOptions): void {
  const { program } = unit;
  const pathOf = (path?: string): string => (path === undefined ? "NULL" : textLiteral(path));
  const members = {
    start: "start_program",
    drop_globals: "drop_globals",
    place: `{${placeFields(unit.callees.get(program.main).fn.place)}}`,
    stats_path: pathOf(options.statsPath),
    trace_path: pathOf(options.tracePath),
    heap_limit: program.pool?.heapLimit ?? 0,
    reach_only: program.stepMode.reachOnly,
    share_laters: program.stepMode.shareLaters,
    indirections: program.stepMode.indirections,
  };
  const writeMembers = (): void => {
    for (const [name, value] of Object.entries(members)) out.line(`.${name} = ${value},`);
  };
  out.line(`rz_word rz_pending_args[${Math.max(unit.longestPendingApply, LONGEST_ENTRY)}];`);
  out.braces("const rz_program_description rz_program =", writeMembers, "};");
}
