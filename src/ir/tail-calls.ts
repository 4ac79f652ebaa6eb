/** Which tail calls can lead back to their caller. Any other may become a plain call. */
import { componentsOf } from "../support/graph.js";
import { surveyOf } from "./call-graph.js";
import type { IrFunction, Program } from "./ir.js";

/** Stands for whatever a closure may call. No function has white space in its name. */
export const ANY_CLOSURE = "any closure";

function tailApplies(fn: IrFunction): boolean {
  return surveyOf(fn).forms.has("tailApply");
}

export class TailCalls {
  /** For each function, those that share cycles of tail calls with it, and itself. */
  private readonly groups = new Map<string, readonly string[]>();

  constructor({ functions }: Program) {
    const edges = new Map<string, readonly string[]>();
    for (const fn of functions) {
      const { tailCallees } = surveyOf(fn);
      edges.set(fn.name, tailApplies(fn) ? [...tailCallees, ANY_CLOSURE] : tailCallees);
    }
    const inClosures = functions.flatMap((fn) => surveyOf(fn).inClosures);
    for (const group of componentsOf(edges.set(ANY_CLOSURE, inClosures))) {
      for (const name of group) this.groups.set(name, group);
    }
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
