/**
 * Where the C compiler's time goes. It spends about as long on a function that runs once as on an
 * inner loop, and more than linear time on a very long one, so a large program is shared out.
 */
import {
  escapingFunctions,
  recursionGroupsOf,
  selfCallsIn,
  surveyOf,
} from "../../src/ir/call-graph.js";
import type { IrFunction, Program } from "../../src/ir/ir.js";
import { isArrayPrimitive } from "../../src/ir/primitives.js";
import { functionsByName } from "../../src/ir/walk.js";

/** Sizes are in IR nodes. */
const SMALL_PROGRAM = 2000;
const LARGE_PROGRAM = 6000;
const LARGEST_OPTIMISED_FUNCTION = 5000;
const LARGEST_UNROLLED_FUNCTION = 40;
const LARGEST_INLINED_LOOP = 16;
const FEW_RUNS = 100;

/** Functions that are compiled together. */
export interface Part {
  readonly functions: readonly IrFunction[];
  readonly isOptimised: boolean;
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

function shareOut(functions: readonly IrFunction[], isOptimised: boolean, most: number): Part[] {
  const total = totalSize(functions);
  const count = Math.min(most, Math.ceil(total / SMALL_PROGRAM));
  const shares = Array.from({ length: count }, (): IrFunction[] => []);
  let placed = 0;
  for (const fn of functions) {
    shares[Math.floor((placed * count) / total)].push(fn);
    placed += surveyOf(fn).size;
  }
  return shares
    .filter((share) => share.length > 0)
    .map((share) => ({ functions: share, isOptimised }));
}

/** `-O2` would add half to such a program's build, and little to what the pipeline has done. */
export function isLarge(program: Program): boolean {
  return totalSize(program.functions) > LARGE_PROGRAM;
}

/** A small program is one optimised part. */
export function partsOf(program: Program, processors: number): Part[] {
  if (totalSize(program.functions) <= SMALL_PROGRAM) {
    return [{ functions: program.functions, isOptimised: true }];
  }
  const groups = callersFirst(program);
  const runs = boundRuns(program, groups);
  const isWorthIt = (fn: IrFunction): boolean =>
    runs.get(fn.name)! > FEW_RUNS && surveyOf(fn).size <= LARGEST_OPTIMISED_FUNCTION;
  const functions = groups.flat();
  const others = functions.filter((fn) => !isWorthIt(fn));
  return [
    ...shareOut(functions.filter(isWorthIt), true, processors),
    ...shareOut(others, false, processors),
  ];
}
