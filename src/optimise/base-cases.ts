/**
 * Where a function calls itself more than once, most calls end in a base case. So its first test
 * and those cases are copied to each such call, which then needs no frame and lends its arguments.
 */
import { Builder } from "../ir/build.js";
import { selfCallsIn, surveyOf } from "../ir/analysis/call-graph.js";
import { isPure } from "../ir/dead-code.js";
import type { Block, Instruction, IrFunction, Program, Terminator } from "../ir/ir.js";
import { FunctionNames, partOf } from "../ir/names.js";
import { flatMapInstructions, mapBranches, withBody } from "../ir/rewrite.js";
import { type Node, blocksInside, directCallIn, isLetOf } from "../ir/walk.js";
import { Budget } from "./budget.js";
import { callsUnderConstructors } from "./constructor-loops.js";
import { INLINED_ANYWHERE } from "./simplify/library.js";

/** How many instructions the copies may add to one function. */
const MAX_GROWTH = 200;

export function mostCallsOnAPath({ instructions, end }: Block, name: string): number {
  const callsIn = (node: Node): number => {
    if (directCallIn(node)?.callee === name) return 1;
    return blocksInside(node).reduce(
      (most, inner) => Math.max(most, mostCallsOnAPath(inner, name)),
      0,
    );
  };
  return instructions.reduce((sum, instruction) => sum + callsIn(instruction), callsIn(end));
}

function isCheapToRepeat(instruction: Instruction): boolean {
  if (isLetOf(instruction, "project")) return true;
  const isScalar = isLetOf(instruction, "primitive") && instruction.targets[0].repr !== "ref";
  return isScalar && isPure(instruction.value);
}

function callOf(fn: IrFunction): Block {
  const { name, params, results, place } = fn;
  const out = Builder.extending(fn);
  const targets = results.map((repr) => out.variable("result", repr));
  const value = { kind: "call", callee: name, args: params } as const;
  return {
    instructions: [{ kind: "let", targets, value, place }],
    end: { kind: "return", values: targets, place },
  };
}

/** The test with `call` in place of every branch that is not kept. */
function keepBranches(test: Terminator, kept: ReadonlySet<Block>, call: Block): Terminator {
  const isKept = ({ body }: { body: Block }): boolean => kept.has(body);
  if (test.kind === "case" && !(test.fallback && kept.has(test.fallback))) {
    return { ...test, arms: test.arms.filter(isKept), fallback: call };
  }
  if (test.kind === "switch" && !kept.has(test.fallback)) {
    return { ...test, arms: test.arms.filter(isKept), fallback: call };
  }
  return mapBranches(test, (branch) => (kept.has(branch) ? branch : call));
}

/** A body that does what `fn` does, with as many of its base cases as may be inlined. */
function frontOf(fn: IrFunction): Block | undefined {
  const { instructions, end } = fn.body;
  if (end.kind !== "case" && end.kind !== "switch") return undefined;
  if (!instructions.every(isCheapToRepeat)) return undefined;
  const sizeOf = (body: Block): number => surveyOf({ body }).size;
  const baseCases = blocksInside(end)
    .filter((branch) => mostCallsOnAPath(branch, fn.name) === 0)
    .sort((left, right) => sizeOf(left) - sizeOf(right));
  const call = callOf(fn);
  let front: Block | undefined;
  for (let count = 1; count <= baseCases.length; count++) {
    const kept = new Set(baseCases.slice(0, count));
    const larger = { instructions, end: keepBranches(end, kept, call) };
    if (sizeOf(larger) > INLINED_ANYWHERE) break;
    front = larger;
  }
  return front;
}

/** Gives the function and its front, which the simplifier then inlines; or the function alone. */
function withFront(fn: IrFunction, names: FunctionNames, budget: Budget): IrFunction[] {
  if (fn.lineage.isSealed) return [fn];
  const calls = selfCallsIn(fn).all;
  const front = calls > 1 && mostCallsOnAPath(fn.body, fn.name) > 1 ? frontOf(fn) : undefined;
  if (!front) return [fn];
  const { size } = surveyOf({ body: front });
  if (calls * size > MAX_GROWTH || !budget.spend("inline", (calls + 1) * size)) return [fn];

  const name = names.claim(`${fn.name}.base`);
  // These become a loop, which needs no frame either.
  const looping = callsUnderConstructors(fn);
  const body = flatMapInstructions(fn.body, (each) => {
    const recurs = isLetOf(each, "call") && each.value.callee === fn.name && !looping.has(each);
    return [recurs ? { ...each, value: { ...each.value, callee: name } } : each];
  });
  return [withBody(fn, body), { ...fn, name, lineage: partOf(fn.lineage, "base"), body: front }];
}

/** The simplifier must follow, as a front shares its variables with its function until then. */
export function inlineBaseCases(program: Program, ceiling: number): Program {
  const names = new FunctionNames(program.functions.map((fn) => fn.name));
  const budget = new Budget(program, ceiling);
  const functions = program.functions.flatMap((fn) => withFront(fn, names, budget));
  return functions.length === program.functions.length ? program : { ...program, functions };
}
