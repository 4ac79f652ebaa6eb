/**
 * Which tail calls need the trampoline. One that is on no cycle of tail calls is a plain call, as
 * it can only add a bounded number of frames. Around a cycle, one call is left pending instead.
 */
import { surveyOf } from "../../src/ir/call-graph.js";
import type { IrFunction, Program } from "../../src/ir/ir.js";
import { componentsOf, functionsInClosures, postorder } from "./graph.js";

/** Stands for whatever a closure may call. No function has white space in its name. */
const ANY_CLOSURE = "any closure";

/** `complete` gives a true result, `inner` may pass on a pending call, and `pending` makes one. */
export type TailCallForm = "complete" | "inner" | "pending";

export class TailCallPlan {
  /** For each function on a cycle, the group of those that share cycles with it. */
  private readonly cycles = new Map<string, readonly string[]>();
  /** Calls that lower the rank form no cycle. */
  private readonly ranks: ReadonlyMap<string, number>;

  constructor(program: Program) {
    const known = new Map(program.functions.map((fn) => [fn.name, surveyOf(fn).tailCallees]));
    const ranked = postorder(known.keys(), (name) => known.get(name) ?? []);
    this.ranks = new Map(ranked.map((name, rank) => [name, rank]));

    const edges = new Map(known).set(ANY_CLOSURE, [...functionsInClosures(program)]);
    for (const fn of program.functions.filter(hasTailApply)) {
      edges.set(fn.name, [...(known.get(fn.name) ?? []), ANY_CLOSURE]);
    }
    for (const group of componentsOf(edges)) {
      if (group.length > 1) group.forEach((name) => this.cycles.set(name, group));
    }
  }

  /** Whether the function's body may return with a call pending. */
  bounces(name: string): boolean {
    return this.cycles.has(name);
  }

  /** For a tail call of another function. */
  formOf(caller: string, callee: string): TailCallForm {
    if (!this.shareCycle(caller, callee)) return "complete";
    return this.ranks.get(callee)! < this.ranks.get(caller)! ? "inner" : "pending";
  }

  tailApplyBounces(caller: string): boolean {
    return this.shareCycle(caller, ANY_CLOSURE);
  }

  private shareCycle(left: string, right: string): boolean {
    return this.cycles.has(left) && this.cycles.get(left) === this.cycles.get(right);
  }
}

function hasTailApply(fn: IrFunction): boolean {
  return surveyOf(fn).forms.has("tailApply");
}
