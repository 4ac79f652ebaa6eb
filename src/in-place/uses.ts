/** Which locals an expression still needs, and for what. */
import type { Span } from "../support/diagnostics/diagnostic.js";
import { memo } from "../support/memo.js";
import type { Expression } from "../types/typed.js";
import { children } from "../types/walk.js";

/** For each constructor, the local whose cell it takes, and the constructor that this had. */
export type Plan = Map<Expression, { readonly id: number; readonly tag: number }>;

export interface Uses {
  /** The first read of each local. */
  readonly reads: ReadonlyMap<number, Span>;
  /** The locals whose cells are built in. */
  readonly cells: ReadonlySet<number>;
  /** A `next` of the loop around the expression. */
  readonly repeats: boolean;
}

/** It includes the locals that the expression binds itself, which no outer scope knows. */
export class UseFinder {
  private readonly known = new Map<Expression, Uses>();

  constructor(private readonly plan?: Plan) {}

  of(expression: Expression): Uses {
    return memo(this.known, expression, () => {
      const inner = this.ofAll(children(expression));
      const { kind, span } = expression;
      if (kind === "local") return { ...inner, reads: new Map([[expression.id, span]]) };
      if (kind === "next" || kind === "loop") return { ...inner, repeats: kind === "next" };
      const cell = this.plan?.get(expression);
      return cell ? { ...inner, cells: new Set([...inner.cells, cell.id]) } : inner;
    });
  }

  ofAll(expressions: readonly Expression[]): Uses {
    const all = expressions.map((each) => this.of(each));
    return {
      reads: new Map(all.toReversed().flatMap(({ reads }) => [...reads])),
      cells: new Set(all.flatMap(({ cells }) => [...cells])),
      repeats: all.some(({ repeats }) => repeats),
    };
  }
}
