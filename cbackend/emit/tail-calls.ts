/**
 * Which tail calls need the trampoline. One that is on no cycle of tail calls is a plain call, as
 * it can only add a bounded number of frames. Around a cycle, one call is left pending instead.
 */
import { postorder } from "../../src/support/graph.js";
import { surveyOf } from "../../src/ir/call-graph.js";
import type { Program } from "../../src/ir/ir.js";
import { ANY_CLOSURE, TailCalls } from "../../src/ir/tail-calls.js";

/** `complete` gives a true result, `inner` may pass on a pending call, and `pending` makes one. */
export type TailCallForm = "complete" | "inner" | "pending";

export class TailCallPlan {
  private readonly cycles: TailCalls;
  /** Calls that lower the rank form no cycle. */
  private readonly ranks: ReadonlyMap<string, number>;

  constructor(program: Program) {
    this.cycles = new TailCalls(program);
    const known = new Map(program.functions.map((fn) => [fn.name, surveyOf(fn).tailCallees]));
    const ranked = postorder(known.keys(), (name) => known.get(name) ?? []);
    this.ranks = new Map(ranked.map((name, rank) => [name, rank]));
  }

  /** Whether the function's body may return with a call pending. */
  bounces(name: string): boolean {
    return this.cycles.recursThroughOthers(name);
  }

  /** For a tail call of another function. */
  formOf(caller: string, callee: string): TailCallForm {
    if (!this.cycles.mayRecur(caller, callee)) return "complete";
    return this.ranks.get(callee)! < this.ranks.get(caller)! ? "inner" : "pending";
  }

  tailApplyBounces(caller: string): boolean {
    return this.cycles.mayRecur(caller, ANY_CLOSURE);
  }
}
