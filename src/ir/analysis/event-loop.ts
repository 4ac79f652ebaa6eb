/**
 * Where the event loop may run. Only there can a signal's head change under a function's feet,
 * and only there does it show how long a reference is held: a dead signal is not updated.
 */
import { escapingFunctions, functionsReaching } from "./call-graph.js";
import type { Program } from "../ir.js";
import { type Node, directCallIn, isLetOf } from "../walk.js";

export interface EventLoopReach {
  readonly functions: ReadonlySet<string>;
  runsIn(node: Node): boolean;
}

export function eventLoopReach(program: Program): EventLoopReach {
  const direct = functionsReaching(program, ({ primitives }) => primitives.has("event_loop"));
  const inClosure = [...escapingFunctions(program)].some((name) => direct.has(name));
  const functions = !inClosure
    ? direct
    : functionsReaching(program, ({ primitives, forms }) => {
        return primitives.has("event_loop") || forms.has("apply") || forms.has("tailApply");
      });
  return {
    functions,
    runsIn(node): boolean {
      if (isLetOf(node, "primitive")) return node.value.name === "event_loop";
      if (isLetOf(node, "apply") || node.kind === "tailApply") return inClosure;
      return functions.has(directCallIn(node)?.callee ?? "");
    },
  };
}
