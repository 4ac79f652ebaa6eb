/** The whole pipeline, from the typed source to counted IR, as one list of named passes. */
import { checkCounts } from "./ir/check/counts.js";
import { checkStructure } from "./ir/check/structure.js";
import { removeDeadCode } from "./ir/dead-code.js";
import type { Program } from "./ir/ir.js";
import { printProgram } from "./ir/print.js";
import { mapBodies } from "./ir/rewrite.js";
import { keepAliveAcrossEventLoop } from "./lower/keep-alive.js";
import { lower } from "./lower/lower.js";
import { monomorphise } from "./lower/mono/monomorphise.js";
import { pruneProgram } from "./lower/prune/index.js";
import { inferBorrows } from "./rc/infer-borrows.js";
import { insertCounts } from "./rc/insert-counts.js";
import { insertResets } from "./rc/insert-resets.js";
import type { TypedProgram } from "./types/typed.js";

export const OPTIMISATION_NAMES: readonly string[] = [];

export interface CompileOptions {
  readonly level: 0 | 2;
  /** Names from `OPTIMISATION_NAMES`. */
  readonly disabled?: readonly string[];
  /** Run the IR checker after every pass. */
  readonly check?: boolean;
}

interface Pass {
  readonly name: string;
  run(program: Program): Program;
}

const PASSES: readonly Pass[] = [
  { name: "lower", run: keepAliveAcrossEventLoop },
  { name: "dead-code", run: (program) => mapBodies(program, (fn) => removeDeadCode(fn.body)) },
  { name: "reset-reuse", run: insertResets },
  { name: "borrow", run: inferBorrows },
  { name: "inc-dec", run: insertCounts },
];

export const STAGE_NAMES: readonly string[] = PASSES.map((pass) => pass.name);

function runPasses(typed: TypedProgram, options: CompileOptions, lastStage?: string): Program {
  let program = lower(monomorphise(pruneProgram(typed)));
  let counted = false;
  for (const pass of PASSES) {
    program = pass.run(program);
    counted ||= pass.name === "inc-dec";
    if (options.check) checkStructure(program);
    if (options.check && counted) checkCounts(program);
    if (pass.name === lastStage) break;
  }
  return program;
}

export function compileProgram(typed: TypedProgram, options: CompileOptions): Program {
  return runPasses(typed, options);
}

/** The IR as it is after a stage: of the user's functions, or of all. */
export function printStage(
  typed: TypedProgram,
  options: CompileOptions,
  stage: string,
  all: boolean,
): string {
  return printProgram(runPasses(typed, options, stage), (fn) => all || fn.origin === "user");
}
