/** The whole pipeline, from the typed source to counted IR, as one list of named passes. */
import { checkCounts } from "./ir/check/counts.js";
import { checkSizes } from "./ir/check/sizes.js";
import { checkStructure } from "./ir/check/structure.js";
import { removeDeadCode } from "./ir/dead-code.js";
import type { CellPool, Program } from "./ir/ir.js";
import type { MemoryMode } from "./ir/memory.js";
import { printProgram } from "./ir/print.js";
import { mapBodies } from "./ir/rewrite.js";
import { keepAliveAcrossEventLoop } from "./lower/keep-alive.js";
import { lower } from "./lower/lower.js";
import { monomorphise } from "./lower/mono/monomorphise.js";
import { pruneProgram } from "./lower/prune/index.js";
import { changeStringsInPlace } from "./optimise/strings-in-place.js";
import { delayWrites } from "./optimise/arrays/delay-writes.js";
import { expandIndices } from "./optimise/arrays/expand-indices.js";
import { foldVectors } from "./optimise/arrays/fold-vectors.js";
import { hoistShapes } from "./optimise/arrays/hoist-shapes.js";
import { loopOverArrays } from "./optimise/arrays/recursion-to-loops.js";
import { shareReads } from "./optimise/arrays/share-reads.js";
import { vacateSlots } from "./optimise/arrays/vacate-slots.js";
import { versionLoops } from "./optimise/arrays/version-loops.js";
import { hoistConstants } from "./optimise/constants.js";
import { loopUnderConstructors } from "./optimise/constructor-loops.js";
import { fuseLaters } from "./optimise/signals/fuse-laters.js";
import { updateSignalsInPlace } from "./optimise/signals/update-in-place.js";
import { simplifyProgram } from "./optimise/simplify-program.js";
import { unboxResults } from "./optimise/specialise/results.js";
import { OPTIMISATIONS, type Optimisation, type Switches } from "./optimise/switches.js";
import { tidyProgram } from "./optimise/tidy.js";
import { borrowFrugally } from "./rc/borrow-frugally.js";
import { fuseCounts } from "./rc/fuse-counts.js";
import { inferBorrows } from "./rc/infer-borrows.js";
import { insertCounts } from "./rc/insert-counts.js";
import { insertResets } from "./rc/insert-resets.js";
import { markUniqueCells } from "./rc/known-unique.js";
import { peekAtElements } from "./rc/peek-elements.js";
import { reuseDroppedCells } from "./rc/reuse-drops.js";
import { skipUnchangedStores } from "./rc/skip-stores.js";
import { splitIntoSegments } from "./segments/index.js";
import type { TypedProgram } from "./types/typed.js";

export const OPTIMISATION_NAMES = Object.keys(OPTIMISATIONS) as readonly Optimisation[];

export interface CompileOptions {
  readonly level: 0 | 2;
  /** Names from `OPTIMISATION_NAMES`. */
  readonly disabled?: readonly string[];
  /** How cells are freed. The default is `eager`, which ignores the next two. */
  readonly memory?: MemoryMode;
  readonly heapLimit?: CellPool["heapLimit"];
  /** For measuring other sizes than the one that the pipeline would choose. */
  readonly cellWords?: CellPool["cellWords"];
  /** Run the IR checker after every pass. */
  readonly check?: boolean;
}

type Transform = (program: Program, switches: Switches) => Program;

interface Pass {
  readonly name: string;
  /** The one level at which it runs, or the optimisation that it is. Without this, it always runs. */
  readonly when?: 0 | 2 | Optimisation;
  readonly run: (program: Program, switches: Switches, options: CompileOptions) => Program;
}

/** Runs `second` only if `first` found something to change. */
function followedBy(first: Transform, second: Transform): Transform {
  return (program, switches) => {
    const changed = first(program, switches);
    return changed === program ? program : second(changed, switches);
  };
}

function tidyIfOptimising(program: Program, switches: Switches): Program {
  return switches.size > 0 ? tidyProgram(program, switches) : program;
}

function splitIfConstantTime(program: Program, _: Switches, options: CompileOptions): Program {
  return options.memory === "constant-time" ? splitIntoSegments(program, options) : program;
}

const PASSES: readonly Pass[] = [
  { name: "lower", run: keepAliveAcrossEventLoop },
  { name: "dead-code", run: (program) => mapBodies(program, (fn) => removeDeadCode(fn.body)) },
  { name: "simplify", when: 2, run: simplifyProgram },
  { name: "fuse-laters", when: "fuse-laters", run: followedBy(fuseLaters, simplifyProgram) },
  // A function with several results cannot be specialised, so this follows all specialising.
  { name: "unbox-results", when: "unbox", run: followedBy(unboxResults, tidyProgram) },
  // Indices stay compact until here, so that the functions which use them are small enough to inline.
  { name: "vectors", run: followedBy(foldVectors, tidyIfOptimising) },
  { name: "array-loops", when: "bounds-checks", run: loopOverArrays },
  { name: "array-writes", run: (program) => delayWrites(vacateSlots(shareReads(program))) },
  { name: "indices", run: (program) => hoistShapes(expandIndices(program)) },
  { name: "bounds-checks", when: "bounds-checks", run: followedBy(versionLoops, tidyProgram) },
  { name: "constants", when: "constants", run: hoistConstants },
  { name: "update-in-place", when: "update-in-place", run: updateSignalsInPlace },
  // The passes before this look for whole cells, and those after it treat a segment as a cell.
  { name: "segments", run: splitIfConstantTime },
  { name: "constructor-loops", when: "constructor-loops", run: loopUnderConstructors },
  { name: "strings-in-place", when: "strings-in-place", run: changeStringsInPlace },
  { name: "reset-reuse", when: 0, run: insertResets },
  { name: "borrow", when: 0, run: inferBorrows },
  { name: "borrow", when: "borrow", run: borrowFrugally },
  { name: "inc-dec", run: insertCounts },
  { name: "fuse-counts", when: "fuse-counts", run: fuseCounts },
  { name: "reuse", when: "reuse", run: reuseDroppedCells },
  { name: "peek", when: "fuse-counts", run: peekAtElements },
  { name: "skip-stores", when: "skip-stores", run: skipUnchangedStores },
  { name: "known-unique", when: "known-unique", run: markUniqueCells },
];

export const STAGE_NAMES: readonly string[] = [...new Set(PASSES.map((pass) => pass.name))];

function switchesFor({ level, disabled = [] }: CompileOptions): Switches {
  return new Set(level === 0 ? [] : OPTIMISATION_NAMES.filter((name) => !disabled.includes(name)));
}

function differs(before: Program, after: Program): boolean {
  if (before.pool !== after.pool || before.functions.length !== after.functions.length) return true;
  return after.functions.some((fn, index) => fn !== before.functions[index]);
}

function check(program: Program, isCounted: boolean): void {
  checkStructure(program);
  checkSizes(program);
  if (isCounted) checkCounts(program);
}

function runPasses(typed: TypedProgram, options: CompileOptions, passes: readonly Pass[]): Program {
  const switches = switchesFor(options);
  let program = lower(monomorphise(pruneProgram(typed)));
  let isCounted = false;
  for (const { when = options.level, run } of passes) {
    if (typeof when === "number" ? when !== options.level : !switches.has(when)) continue;
    const before = program;
    program = run(program, switches, options);
    isCounted ||= run === insertCounts;
    const isCheckDue = run === passes[0].run || run === insertCounts || differs(before, program);
    if (options.check && isCheckDue) check(program, isCounted);
  }
  const stepMode = {
    reachOnly: switches.has("reach-only"),
    shareLaters: switches.has("share-laters"),
    indirections: switches.has("indirections"),
  };
  return { ...program, stepMode };
}

export function compileProgram(typed: TypedProgram, options: CompileOptions): Program {
  return runPasses(typed, options, PASSES);
}

/** The IR as it is after a stage: of the user's functions, or of all. */
export function printStage(
  typed: TypedProgram,
  options: CompileOptions,
  stage: string,
  all: boolean,
): string {
  const passes = PASSES.slice(0, PASSES.findLastIndex((pass) => pass.name === stage) + 1);
  return printProgram(runPasses(typed, options, passes), (fn) => all || fn.origin === "user");
}
