/** The state of one walk through a function, and the steps that all its forms are made of. */
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { Expression } from "../types/typed.js";
import { type Argument, Cells } from "./cells.js";
import type { Future, Scope } from "./future.js";
import { type Refusal, refusal } from "./refusals.js";
import type { Source } from "./source.js";
import type { Plan, UseFinder } from "./uses.js";
import { type Code, type Path, type Sharing, union, type Value } from "./values.js";

export interface Call {
  readonly code: Code;
  readonly args: readonly { readonly sharing: Sharing; readonly code?: Code }[];
}

export interface Outcome {
  readonly result: Sharing;
  /** Whether a shared value may have been put in a cell, which can hold it even once dropped. */
  readonly storesShared: boolean;
}

export interface Task {
  readonly source: Source;
  readonly uses: UseFinder;
  readonly plan: Plan;
  /** If present, the plan is being made, and this is told of each constructor that gets no cell. */
  readonly giveUp?: (constructor: Expression, why: Refusal) => void;
  readonly whyUnplanned?: (constructor: Expression) => Refusal | undefined;
  readonly mayBuild: boolean;
  readonly outcomeOf: (call: Call, span: Span) => Outcome;
  /** Told of each type variable whose values are added, since it must not stand for `String`. */
  readonly noteAddition: (variable: number) => void;
}

interface Loop {
  /** What another round reads from outside the loop. */
  readonly round: Future;
  readonly variables: Sharing[];
  /** The paths that have reached a `next`. */
  readonly paths: Path[];
}

/** Thrown on a path that gives no value: at a `next`, or a failure. */
export class Ended extends Error {}

export class Walk {
  readonly cells: Cells;
  loop?: Loop;
  storesShared = false;

  constructor(
    readonly task: Task,
    readonly call: Call,
    private readonly follow: (
      walk: Walk,
      expression: Expression,
      scope: Scope,
      future: Future,
    ) => Value,
  ) {
    this.cells = new Cells(task.source.dataTypes, call.code.types, call.code.lambda.span);
  }

  value(expression: Expression, scope: Scope, future: Future): Value {
    return this.follow(this, expression, scope, future);
  }

  before(expressions: readonly Expression[], scope: Scope, future: Future): Future {
    const uses = this.task.uses.ofAll(expressions);
    const after = future.after(uses, scope);
    return uses.repeats ? after.repeating(this.loop!.round) : after;
  }

  /** Evaluates from left to right. Each value waits for those after it. */
  all(expressions: readonly Expression[], scope: Scope, future: Future): Argument[] {
    const args: Argument[] = [];
    expressions.forEach((expression, index) => {
      const waiting = future.reading(args.map(({ value, span }) => [value, span]));
      const after = this.before(expressions.slice(index + 1), scope, waiting);
      args.push({ value: this.value(expression, scope, after), span: expression.span });
    });
    return args;
  }

  /** Hands the values to something that keeps them. */
  store(args: readonly Argument[], future: Future): readonly Sharing[] {
    const known = args.find(({ value }) => value.code);
    if (known) throw refusal("stored", known.span);
    const { sharings, keep } = this.cells.hand(args, future);
    keep();
    return sharings;
  }

  storeInCell(args: readonly Argument[], future: Future): Sharing {
    const sharing = this.store(args, future).reduce(union);
    this.storesShared ||= sharing.size > 0;
    return sharing;
  }

  /** What is shared of the expression's value, unless it never gives one. */
  branch(expression: Expression, scope: Scope, future: Future): Sharing | undefined {
    try {
      const value = this.value(expression, scope, future);
      return this.store([{ value, span: expression.span }], future)[0];
    } catch (error) {
      if (error instanceof Ended) return undefined;
      throw error;
    }
  }
}
