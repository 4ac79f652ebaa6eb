/**
 * Proves one function in place. Each function that it calls is followed once for each way that its
 * arguments can be shared, until what the calls give no longer changes.
 */
import type { Diagnostic, Span } from "../support/diagnostics/diagnostic.js";
import { memo } from "../support/memo.js";
import type { Definition, Expression } from "../types/typed.js";
import { BEST_OUTCOME, type Planner } from "./plan.js";
import { READ_FIRST, Refusal, refusal } from "./refusals.js";
import type { Source } from "./source.js";
import { UseFinder } from "./uses.js";
import { type Code, keyOfType, union, UNIQUE } from "./values.js";
import type { Call, Outcome } from "./walk.js";
import { walkFunction } from "./walker.js";

const MAX_CONTEXTS = 2000;

interface Context {
  readonly call: Call;
  /** The call that first led here. */
  readonly origin?: { readonly caller: Context; readonly span: Span };
  readonly callers: Set<Context>;
  outcome: Outcome;
}

export class Proof {
  /** The type variables whose values are added. */
  readonly additions = new Set<number>();
  private readonly contexts = new Map<string, Context>();
  private readonly waiting = new Set<Context>();
  private readonly numbers = new Map<Expression, number>();

  constructor(
    private readonly source: Source,
    private readonly planner: Planner,
    private readonly mayBuild: (definition: Definition) => boolean,
  ) {}

  /** Gives what breaks the promise, if anything does. */
  attempt(code: Code): Diagnostic | undefined {
    this.enter({ code, args: code.lambda.params.map(() => ({ sharing: UNIQUE })) });
    for (const context of this.waiting) {
      this.waiting.delete(context);
      try {
        this.follow(context);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return describe(error, context, code.definition);
      }
    }
    return undefined;
  }

  private keyOf({ lambda, types, captured }: Code): string {
    const number = memo(this.numbers, lambda, () => this.numbers.size);
    const inner = [...captured.values()].map((code) => this.keyOf(code));
    return `${number}<${[...types.values()].map(keyOfType).join()}>[${inner.join()}]`;
  }

  private enter(call: Call, origin?: Context["origin"]): Context {
    const args = call.args.map(({ sharing, code }) =>
      code ? this.keyOf(code) : [...sharing.keys()].sort().join("|"),
    );
    return memo(this.contexts, [this.keyOf(call.code), ...args].join(";"), () => {
      if (origin && this.contexts.size >= MAX_CONTEXTS) throw refusal("limit", origin.span);
      const context = { call, origin, callers: new Set<Context>(), outcome: BEST_OUTCOME };
      this.waiting.add(context);
      return context;
    });
  }

  private follow(context: Context): void {
    const { source, planner } = this;
    const { call, outcome } = context;
    planner.planFor(call.code);
    const found = walkFunction(
      {
        source,
        uses: new UseFinder(planner.plan),
        plan: planner.plan,
        whyUnplanned: (constructor) => planner.whyUnplanned(constructor, call.code),
        mayBuild: this.mayBuild(call.code.definition),
        outcomeOf: (inner, span) => {
          const callee = this.enter(inner, { caller: context, span });
          callee.callers.add(context);
          return callee.outcome;
        },
        noteAddition: (variable) => this.additions.add(variable),
      },
      call,
    );
    const result = union(outcome.result, found.result);
    const storesShared = outcome.storesShared || found.storesShared;
    if (result === outcome.result && storesShared === outcome.storesShared) return;
    context.outcome = { result, storesShared };
    context.callers.forEach((caller) => this.waiting.add(caller));
  }
}

function sharedArgumentOf({ call }: Context): string | undefined {
  return call.args.flatMap(({ sharing }) => [...sharing.values()]).at(0);
}

/** The error stands in the function that made the promise: where it breaks, or at the call. */
function describe(found: Refusal, failed: Context, promiser: Definition): Diagnostic {
  const chain = [failed];
  while (chain[0].origin) chain.unshift(chain[0].origin.caller);
  const isBlamed = (context: Context): boolean =>
    found.kind === "sharing" && sharedArgumentOf(context) !== undefined;
  const callee = chain.find((each) => each.call.code.definition !== promiser || isBlamed(each));
  const error = (span: Span, problem: string, hint: string): Diagnostic => {
    const message = `\`${promiser.binder.name}\` is not in place, as ${problem}`;
    return { severity: "error", span, message, hint };
  };
  if (!callee?.origin) return error(found.span, found.problem, found.hint);
  const { span } = callee.origin;
  const call = `this call of \`${callee.call.code.definition.binder.name}\``;
  if (isBlamed(callee)) {
    return error(span, `${call} updates a shared value: ${sharedArgumentOf(callee)}`, READ_FIRST);
  }
  const isNear = found.span.file === span.file && found.kind !== "unmarked";
  const where = isNear ? ` on line ${found.span.line}` : "";
  return error(span, `${call} may allocate${where}: ${found.problem}`, found.hint);
}
