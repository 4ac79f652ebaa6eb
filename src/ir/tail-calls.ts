/** Which tail calls can lead back to their caller. Any other may become a plain call. */
import { stronglyConnectedComponents } from "../graph.js";
import { escapingFunctions, surveyOf } from "./call-graph.js";
import type { IrFunction, Program } from "./ir.js";

function tailApplies(fn: IrFunction): boolean {
  return surveyOf(fn).forms.has("tailApply");
}

export class TailCalls {
  private readonly cycleOf = new Map<string | undefined, number>();

  constructor(program: Program) {
    const { functions } = program;
    const numbers = new Map(functions.map((fn, number) => [fn.name, number]));
    const numbered = (names: Iterable<string>): number[] =>
      Array.from(names, (name) => numbers.get(name)!);
    // The last node stands for any closure.
    const graph = functions.map((fn) => [
      ...numbered(surveyOf(fn).tailCallees),
      ...(tailApplies(fn) ? [functions.length] : []),
    ]);
    stronglyConnectedComponents([...graph, numbered(escapingFunctions(program))]).forEach(
      (cycle, number) => {
        for (const node of cycle) this.cycleOf.set(functions.at(node)?.name, number);
      },
    );
  }

  mayRecur(caller: string, callee: string): boolean {
    return this.cycleOf.get(caller) === this.cycleOf.get(callee);
  }

  /** Whether its tail calls of other functions are all direct, and none can lead back to it. */
  onlyNeedsItsOwn(fn: IrFunction): boolean {
    const others = surveyOf(fn).tailCallees.filter((callee) => callee !== fn.name);
    return !tailApplies(fn) && !others.some((callee) => this.mayRecur(fn.name, callee));
  }
}
