/**
 * Which tail calls can lead back to their caller. Any other may become a plain call, as it can only
 * add a bounded number of frames. Around a cycle, one call must be left to a trampoline.
 */
import { componentsOf, postorder } from "../../support/graph.js";
import { surveyOf } from "./call-graph.js";
import type { IrFunction, Program } from "../ir.js";

/** Stands for whatever a closure may call. No function has white space in its name. */
const ANY_CLOSURE = "any closure";

/** `complete` gives a true result, `inner` may pass on a pending call, and `pending` makes one. */
export type TailCallForm = "complete" | "inner" | "pending";

function tailApplies(fn: IrFunction): boolean {
  return surveyOf(fn).forms.has("tailApply");
}

export class TailCalls {
  /** For each function, those that share cycles of tail calls with it, and itself. */
  private readonly groups = new Map<string, readonly string[]>();
  /** Direct calls that lower the rank form no cycle. */
  private readonly ranks: ReadonlyMap<string, number>;

  constructor({ functions }: Program) {
    const edges = new Map<string, readonly string[]>();
    for (const fn of functions) {
      const { tailCallees } = surveyOf(fn);
      edges.set(fn.name, tailApplies(fn) ? [...tailCallees, ANY_CLOSURE] : tailCallees);
    }
    const ranked = postorder(edges.keys(), (name) => edges.get(name) ?? []);
    this.ranks = new Map(ranked.map((name, rank) => [name, rank]));
    const inClosures = functions.flatMap((fn) => surveyOf(fn).inClosures);
    for (const group of componentsOf(edges.set(ANY_CLOSURE, inClosures))) {
      for (const name of group) this.groups.set(name, group);
    }
  }

  /** For a tail call of another function. */
  formOf(caller: string, callee: string): TailCallForm {
    if (!this.mayRecur(caller, callee)) return "complete";
    return this.ranks.get(callee)! < this.ranks.get(caller)! ? "inner" : "pending";
  }

  recursThroughClosure(name: string): boolean {
    return this.mayRecur(name, ANY_CLOSURE);
  }

  mayRecur(caller: string, callee: string): boolean {
    return this.groups.get(caller) === this.groups.get(callee);
  }

  /** Whether a tail call of something other than itself can lead back to it. */
  recursThroughOthers(name: string): boolean {
    return this.groups.get(name)!.length > 1;
  }

  /** Whether its tail calls of other functions are all direct, and none can lead back to it. */
  onlyNeedsItsOwn(fn: IrFunction): boolean {
    return !tailApplies(fn) && !this.recursThroughOthers(fn.name);
  }
}
