/**
 * Where the event loop may run. Only there can a signal's head change under a function's feet,
 * and only there does it show how long a reference is held: a dead signal is not updated.
 */
import { escapingFunctions, functionsReaching } from "./call-graph.js";
import type { Program } from "./ir.js";
import { type Node, directCallIn, isLetOf } from "./walk.js";

export interface EventLoopReach {
  readonly functions: ReadonlySet<string>;
  runsIn(node: Node): boolean;
}

function startsLoop(node: Node): boolean {
  return isLetOf(node, "primitive") && node.value.name === "event_loop";
}

function startsLoopOrApplies(node: Node): boolean {
  return startsLoop(node) || node.kind === "tailApply" || isLetOf(node, "apply");
}

export function eventLoopReach(program: Program): EventLoopReach {
  const direct = functionsReaching(program, startsLoop);
  const inClosure = [...escapingFunctions(program)].some((name) => direct.has(name));
  const test = inClosure ? startsLoopOrApplies : startsLoop;
  const functions = inClosure ? functionsReaching(program, test) : direct;
  return {
    functions,
    runsIn: (node) => test(node) || functions.has(directCallIn(node)?.callee ?? ""),
  };
}
