/**
 * Where the C compiler's time goes. It spends about as long on a function that runs once as on an
 * inner loop, and more than linear time on a very long one.
 */
import {
  escapingFunctions,
  recursionGroupsOf,
  selfCallsIn,
  surveyOf,
} from "../../src/ir/analysis/call-graph.js";
import type { IrFunction, Program } from "../../src/ir/ir.js";
import { isArrayPrimitive } from "../../src/ir/primitives.js";
import { functionsByName } from "../../src/ir/walk.js";
import type { NativeOptions } from "../options.js";

/** Sizes are in IR nodes. */
const SMALL_PROGRAM = 1500;
const MOST_AT_FULL_EFFORT = 2000;
const LARGEST_OPTIMISED_FUNCTION = 5000;
const LARGEST_UNROLLED_FUNCTION = 40;
const LARGEST_INLINED_LOOP = 16;
const FEW_RUNS = 100;
/** Code behind more tests than this is taken to run seldom. */
export const TESTS_ON_A_COMMON_PATH = 5;

/** `quick` gives up some speed of the code for a much shorter build than `full`. */
export type Effort = "none" | "quick" | "full";

export interface Group {
  readonly functions: readonly IrFunction[];
  readonly effort: Effort;
}

function totalSize(functions: readonly IrFunction[]): number {
  return functions.reduce((sum, fn) => sum + surveyOf(fn).size, 0);
}

/** Callers come before their callees, and mostly close to them. */
function callersFirst(program: Program): IrFunction[][] {
  const functions = functionsByName(program.functions);
  return recursionGroupsOf(program)
    .reverse()
    .map((group) => group.map((name) => functions.get(name)!));
}

function repeatsItself(fn: IrFunction): boolean {
  const { forms, callees } = surveyOf(fn);
  return forms.has("loop") || callees.includes(fn.name);
}

/**
 * The pipeline inlines no recursive function. Inlining a small one into itself saves the calls that
 * only reach a base case, and a small loop into its callers saves a frame for a few rounds.
 */
export function isWorthInlining(fn: IrFunction): boolean {
  const { size, callees } = surveyOf(fn);
  const { all, tail } = selfCallsIn(fn);
  if (all > tail) return size <= LARGEST_UNROLLED_FUNCTION;
  return all === callees.length && repeatsItself(fn) && size <= LARGEST_INLINED_LOOP;
}

/** It calls itself, or did until that became a loop. */
export function isRecursion(fn: IrFunction): boolean {
  return selfCallsIn(fn).all > 0 || fn.body.end.kind === "loop";
}

export function loopsOverArrays(fn: IrFunction): boolean {
  return repeatsItself(fn) && [...surveyOf(fn).primitives].some(isArrayPrimitive);
}

/** For each function, a bound on how often any instruction in it runs. */
function boundRuns(program: Program, groups: readonly IrFunction[][]): Map<string, number> {
  const roots = [program.main, ...program.globals.map((global) => global.initialiser)];
  const runs = new Map(roots.map((name) => [name, 1]));
  for (const name of escapingFunctions(program)) {
    runs.set(name, Infinity);
  }
  for (const group of groups) {
    for (const fn of group) {
      const own = group.length > 1 || repeatsItself(fn) ? Infinity : (runs.get(fn.name) ?? 0);
      runs.set(fn.name, own);
      for (const callee of surveyOf(fn).callees) runs.set(callee, (runs.get(callee) ?? 0) + own);
    }
  }
  return runs;
}

export function isSmall(program: Program): boolean {
  return totalSize(program.functions) <= SMALL_PROGRAM;
}

/** A small program or a library is one group, at full effort. No group is empty. */
export function groupsByEffort(program: Program, { fullEffort, library }: NativeOptions): Group[] {
  if (library || isSmall(program)) return [{ functions: program.functions, effort: "full" }];
  const recursions = callersFirst(program);
  const functions = recursions.flat();
  const runs = boundRuns(program, recursions);
  const isWorthIt = (fn: IrFunction): boolean =>
    runs.get(fn.name)! > FEW_RUNS && surveyOf(fn).size <= LARGEST_OPTIMISED_FUNCTION;
  const isLarge = !fullEffort && totalSize(functions.filter(isWorthIt)) > MOST_AT_FULL_EFFORT;
  const effortFor = (fn: IrFunction): Effort => {
    if (!isWorthIt(fn)) return "none";
    return isLarge && !loopsOverArrays(fn) ? "quick" : "full";
  };
  return (["full", "quick", "none"] as const)
    .map((effort) => ({ effort, functions: functions.filter((fn) => effortFor(fn) === effort) }))
    .filter((group) => group.functions.length > 0);
}
