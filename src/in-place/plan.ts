/**
 * Chooses the cell that each constructor takes. The choice looks at one function alone and hopes
 * for the best of its calls, so it is the same wherever the function is called from. It proves
 * nothing: `prove.ts` does that.
 */
import type { Expression } from "../types/typed.js";
import { Refusal } from "./refusals.js";
import type { Source } from "./source.js";
import { type Plan, UseFinder } from "./uses.js";
import { type Code, UNIQUE } from "./values.js";
import type { Outcome, Task } from "./walk.js";
import { walkFunction } from "./walker.js";

export const BEST_OUTCOME: Outcome = { result: UNIQUE, storesShared: false };

export class Planner {
  readonly plan: Plan = new Map();
  private readonly planned = new Set<Expression>();
  private readonly failures = new Map<Expression, Refusal>();
  /** For a function whose planning was cut short, what did that. */
  private readonly stops = new Map<Expression, Refusal>();

  constructor(private readonly source: Source) {}

  whyUnplanned(constructor: Expression, { lambda }: Code): Refusal | undefined {
    return this.failures.get(constructor) ?? this.stops.get(lambda);
  }

  planFor(code: Code): void {
    const { lambda } = code;
    if (this.planned.has(lambda)) return;
    this.planned.add(lambda);
    const task: Task = {
      source: this.source,
      uses: new UseFinder(),
      plan: this.plan,
      giveUp: (constructor, why) => this.failures.set(constructor, why),
      mayBuild: true,
      outcomeOf: () => BEST_OUTCOME,
      noteAddition: () => undefined,
    };
    const args = lambda.params.map(() => ({ sharing: UNIQUE }));
    try {
      walkFunction(task, { code: { ...code, types: new Map() }, args });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.stops.set(lambda, error);
    }
  }
}
