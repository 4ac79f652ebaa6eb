/** A whole program as C, to follow `runtime-c/rizzo.h`. */
import type { Program } from "../../src/ir/ir.js";
import type { NativeOptions } from "../options.js";
import { LONGEST_ENTRY } from "./closures.js";
import { ProgramContext } from "./context.js";
import { writeFunction } from "./functions.js";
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

export function emitProgram(program: Program, options: NativeOptions): string {
  const unit = new ProgramContext(program);
  for (const fn of program.functions) writeFunction(unit, unit.callees.get(fn.name));
  unit.shapes.writeModalTable();

  const declarations = new Writer();
  for (const warning of IGNORED_WARNINGS) {
    declarations.line(`#pragma GCC diagnostic ignored "-W${warning}"`);
  }
  declarations.line();
  unit.callees.writeDeclarations(declarations);

  const start = new Writer();
  writeGlobals(start, unit);
  writeDescription(start, unit, options);
  const sections = [declarations, unit.data, start, unit.code];
  return `/* ---- the program ---- */\n\n${sections.join("\n")}`;
}

/** Both functions run once, and are as long as the program has globals. */
function writeGlobals(out: Writer, { program, callees, globalNames }: ProgramContext): void {
  const globals = program.globals.map((global) => {
    return { ...global, name: globalNames.get(global.name)! };
  });
  for (const { name, repr } of globals) out.line(`static ${C_TYPES[repr]} ${name};`);
  out.braces("RZ_UNOPTIMISED static int64_t start_program(void)", () => {
    for (const { name, initialiser } of globals) {
      out.line(`${name} = ${callees.get(initialiser).name}();`);
    }
    out.line(`return ${callees.get(program.main).name}();`);
  });
  out.braces("RZ_UNOPTIMISED static void drop_globals(void)", () => {
    for (const { name, repr } of globals.toReversed()) {
      if (repr === "ref") out.line(`rz_dec(${name});`);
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
    uses_console: program.usesConsole,
    uses_keyboard: program.usesKeyboard,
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
