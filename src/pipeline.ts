/** The whole pipeline, from the typed source to counted IR, as one list of named passes. */
import { checkCounts } from "./ir/check/counts.js";
import { checkInPlace } from "./ir/check/in-place.js";
import { checkSizes } from "./ir/check/sizes.js";
import { checkStructure } from "./ir/check/structure.js";
import { removeDeadCode } from "./ir/dead-code.js";
import type { CellPool, Program, StepMode } from "./ir/ir.js";
import { memo } from "./support/memo.js";
import type { MemoryMode } from "./ir/memory.js";
import { printProgram } from "./ir/print.js";
import { mapBodies } from "./ir/rewrite.js";
import { keepAliveAcrossEventLoop } from "./lower/keep-alive.js";
import { foldWithLoops } from "./lower/folding/fold-with-loops.js";
import { inlineLoopHelpers } from "./lower/folding/loop-helpers.js";
import { type SourcePass, lowerProgram } from "./lower/lower.js";
import { packFields } from "./optimise/pack-fields.js";
import { changeStringsInPlace } from "./optimise/strings-in-place.js";
import { delayWrites } from "./optimise/arrays/delay-writes.js";
import { expandIndices } from "./optimise/arrays/expand-indices.js";
import { foldVectors } from "./optimise/arrays/fold-vectors.js";
import { hoistShapes } from "./optimise/arrays/hoist-shapes.js";
import { loopOverArrays } from "./optimise/arrays/recursion-to-loops.js";
import { shareReads } from "./optimise/arrays/share-reads.js";
import { vacateSlots } from "./optimise/arrays/vacate-slots.js";
import { versionLoops } from "./optimise/arrays/version-loops.js";
import { inlineBaseCases } from "./optimise/base-cases.js";
import { sizeCeilingFor } from "./optimise/budget.js";
import { hoistConstants } from "./optimise/constants.js";
import { loopUnderConstructors } from "./optimise/constructor-loops.js";
import { fuseLists } from "./optimise/fusion/fuse-lists.js";
import { fuseLaters } from "./optimise/signals/fuse-laters.js";
import { mergeSignals } from "./optimise/signals/merge-signals.js";
import { markSpareFields } from "./optimise/signals/spare-fields.js";
import { updateSignalsInPlace } from "./optimise/signals/update-in-place.js";
import { simplifyProgram } from "./optimise/simplify-program.js";
import { unboxResults } from "./optimise/specialise/results.js";
import {
  OPTIMISATIONS,
  SIMPLIFIER_RULES,
  type Optimisation,
  type Switches,
} from "./optimise/switches.js";
import { tidyProgram } from "./optimise/tidy.js";
import { borrowFrugally } from "./rc/borrow-frugally.js";
import { fuseCounts } from "./rc/fuse-counts.js";
import { inferBorrows } from "./rc/infer-borrows.js";
import { insertCounts } from "./rc/insert-counts.js";
import { insertResets } from "./rc/insert-resets.js";
import { markUniqueCells } from "./rc/known-unique.js";
import { peekAtElements } from "./rc/peek-elements.js";
import { reuseDroppedCells } from "./rc/reuse-drops.js";
import { dropInSteps } from "./rc/sealed/drop-in-steps.js";
import { freeUnusedCells, hoistResets } from "./rc/sealed/hoist-resets.js";
import { skipUnchangedStores } from "./rc/skip-stores.js";
import { shrinkCells } from "./segments/cell-size.js";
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

/** All that a pass may depend on, beside its input. */
interface Settings {
  readonly switches: Switches;
  /** The size that copying code may take the program to. */
  readonly ceiling: number;
  /** Given only to the passes of constant-time memory. */
  readonly pool?: Pick<CompileOptions, "heapLimit" | "cellWords">;
}

type Transform = (program: Program, settings: Settings) => Program;

interface Pass {
  /** Its stage. `--stage` prints the program after the last pass of that name. */
  readonly name: string;
  /**
   * The level or memory mode that it runs in, or the optimisation that it is; else always.
   * `changed` is at level 2, if the pass on the line above found something to change.
   */
  readonly when?: 0 | 2 | "constant-time" | "changed" | Optimisation;
  readonly run: Transform;
}

function budgeted(copy: (program: Program, ceiling: number) => Program): Transform {
  return (program, { ceiling }) => copy(program, ceiling);
}

const simplify: Transform = (program, { switches, ceiling }) =>
  simplifyProgram(program, switches, ceiling);

const tidy: Transform = (program, { switches, ceiling }) => tidyProgram(program, switches, ceiling);

const split: Transform = (program, { pool = {} }) => splitIntoSegments(program, pool);

const shrink: Transform = (program, { pool = {} }) => shrinkCells(program, pool);

/** These need whole with-loops, so they change the source on its way to the stage `lower`. */
const SOURCE_PASSES: readonly { readonly when: Optimisation; readonly run: SourcePass }[] = [
  { when: "loop-helpers", run: inlineLoopHelpers },
  { when: "fold-with-loops", run: foldWithLoops },
];

const PASSES: readonly Pass[] = [
  { name: "lower", run: keepAliveAcrossEventLoop },
  { name: "dead-code", run: (program) => mapBodies(program, (fn) => removeDeadCode(fn.body)) },
  { name: "dead-code", run: hoistResets },
  { name: "simplify", when: 2, run: simplify },
  { name: "fuse-lists", when: "fuse-lists", run: budgeted(fuseLists) },
  { name: "fuse-lists", when: "changed", run: simplify },
  { name: "fuse-laters", when: "fuse-laters", run: fuseLaters },
  { name: "fuse-laters", when: "changed", run: simplify },
  { name: "merge-signals", when: "merge-signals", run: budgeted(mergeSignals) },
  { name: "merge-signals", when: "changed", run: tidy },
  // A function with several results cannot be specialised, so this follows all specialising.
  { name: "unbox-results", when: "unbox", run: budgeted(unboxResults) },
  { name: "unbox-results", when: "changed", run: tidy },
  { name: "base-cases", when: "base-cases", run: budgeted(inlineBaseCases) },
  { name: "base-cases", when: "changed", run: tidy },
  // Indices stay compact until here, so that functions which use them are small enough to inline.
  { name: "vectors", run: foldVectors },
  { name: "vectors", when: "changed", run: tidy },
  { name: "array-loops", when: "bounds-checks", run: loopOverArrays },
  { name: "array-writes", run: shareReads },
  { name: "array-writes", run: delayWrites },
  // This write is there to leave an element unique, so it must not be delayed.
  { name: "array-writes", run: vacateSlots },
  { name: "indices", run: expandIndices },
  { name: "indices", run: hoistShapes },
  { name: "bounds-checks", when: "bounds-checks", run: budgeted(versionLoops) },
  { name: "bounds-checks", when: "changed", run: tidy },
  { name: "constants", when: "constants", run: hoistConstants },
  { name: "drop-captures", when: "drop-captures", run: markSpareFields },
  { name: "update-in-place", when: "update-in-place", run: budgeted(updateSignalsInPlace) },
  // The passes before this look for whole cells, and those after it treat a segment as a cell.
  { name: "segments", when: "constant-time", run: split },
  { name: "constructor-loops", when: "constructor-loops", run: loopUnderConstructors },
  { name: "strings-in-place", when: "strings-in-place", run: changeStringsInPlace },
  { name: "reset-reuse", when: 0, run: insertResets },
  { name: "borrow", when: 0, run: inferBorrows },
  { name: "borrow", when: "borrow", run: borrowFrugally },
  { name: "inc-dec", run: freeUnusedCells },
  { name: "inc-dec", run: insertCounts },
  { name: "inc-dec", when: "constant-time", run: dropInSteps },
  { name: "fuse-counts", when: "fuse-counts", run: fuseCounts },
  { name: "reuse", when: "reuse", run: reuseDroppedCells },
  { name: "peek", when: "fuse-counts", run: peekAtElements },
  { name: "skip-stores", when: "skip-stores", run: skipUnchangedStores },
  { name: "known-unique", when: "known-unique", run: markUniqueCells },
  { name: "pack-fields", when: "pack-fields", run: packFields },
  { name: "pack-fields", when: "constant-time", run: shrink },
];

const COUNTING = PASSES.findIndex((pass) => pass.run === insertCounts);

export const STAGE_NAMES: readonly string[] = [...new Set(PASSES.map((pass) => pass.name))];

function isOn(when: Pass["when"], { level, memory, disabled = [] }: CompileOptions): boolean {
  if (when === undefined || when === level) return true;
  if (when === "constant-time") return memory === when;
  if (when === "changed") return level > 0;
  return typeof when === "string" && level > 0 && !disabled.includes(when);
}

function lower(typed: TypedProgram, options: CompileOptions): Program {
  const passes = SOURCE_PASSES.filter(({ when }) => isOn(when, options));
  return lowerProgram(
    typed,
    passes.map(({ run }) => run),
  );
}

function settingsFor({ when }: Pass, options: CompileOptions, ceiling: number): Settings {
  const { heapLimit, cellWords } = options;
  const switches = new Set(SIMPLIFIER_RULES.filter((rule) => isOn(rule, options)));
  return {
    switches,
    ceiling,
    pool: when === "constant-time" ? { heapLimit, cellWords } : undefined,
  };
}

function stepModeOf(options: CompileOptions): StepMode {
  const shareLaters = isOn("share-laters", options);
  // An indirection and its target have one tail between them, which is advanced once.
  const indirections = shareLaters && isOn("indirections", options);
  const dropHeads = isOn("drop-heads", options);
  return { reachOnly: isOn("reach-only", options), shareLaters, indirections, dropHeads };
}

function differs(before: Program, after: Program): boolean {
  if (before.pool !== after.pool || before.packing !== after.packing) return true;
  if (before.functions.length !== after.functions.length) return true;
  return after.functions.some((fn, index) => fn !== before.functions[index]);
}

function check(program: Program, isCounted: boolean): void {
  checkStructure(program);
  checkSizes(program);
  if (!isCounted) return;
  checkCounts(program);
  checkInPlace(program);
}

function runPass(pass: Pass, before: Program, options: CompileOptions, ceiling: number): Program {
  const program = pass.run(before, settingsFor(pass, options, ceiling));
  const index = PASSES.indexOf(pass);
  // Copies may share variables until the simplifier that follows has renamed them.
  if (PASSES[index + 1]?.when === "changed" && isOn("changed", options)) return program;
  const isFirstCheck = index === 0 || index === COUNTING || pass.when === "changed";
  if (options.check && (isFirstCheck || differs(before, program))) {
    check(program, index >= COUNTING);
  }
  return program;
}

function runPasses(
  lowered: Program,
  options: CompileOptions,
  passes: readonly Pass[],
  run = runPass,
): Program {
  const ceiling = sizeCeilingFor(lowered);
  let program = lowered;
  let hasChanged = false;
  for (const pass of passes) {
    const before = program;
    const isDue: boolean = isOn(pass.when, options) && (pass.when !== "changed" || hasChanged);
    if (isDue) program = run(pass, before, options, ceiling);
    hasChanged = program !== before;
  }
  return { ...program, stepMode: stepModeOf(options) };
}

export function compileProgram(typed: TypedProgram, options: CompileOptions): Program {
  return runPasses(lower(typed, options), options, PASSES);
}

/** `compileProgram` for many options. A pass runs once for each input and settings. */
export function compilerOf(typed: TypedProgram): (options: CompileOptions) => Program {
  const lowerings = new Map<string, Program>();
  const results = new Map<Program, Map<string, Program>>();
  const runOnce: typeof runPass = (pass, before, options, ceiling) => {
    const { switches, pool } = settingsFor(pass, options, ceiling);
    const { level, check } = options;
    const key = JSON.stringify([PASSES.indexOf(pass), level, [...switches], pool, check]);
    const known = memo(results, before, () => new Map<string, Program>());
    return memo(known, key, () => runPass(pass, before, options, ceiling));
  };
  return (options) => {
    const key = SOURCE_PASSES.map(({ when }) => isOn(when, options)).join();
    const lowered = memo(lowerings, key, () => lower(typed, options));
    return runPasses(lowered, options, PASSES, runOnce);
  };
}

/** The IR as it is after a stage: of the user's functions, or of all. */
export function printStage(
  typed: TypedProgram,
  options: CompileOptions,
  stage: string,
  all: boolean,
): string {
  const passes = PASSES.slice(0, PASSES.findLastIndex((pass) => pass.name === stage) + 1);
  const program = runPasses(lower(typed, options), options, passes);
  return printProgram(program, (fn) => all || fn.origin === "user");
}
