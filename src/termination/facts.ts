/** What is known at a place in the source, as formulas over integers and sizes. */
import { memo } from "../support/memo.js";
import {
  constant,
  constantOf,
  isContradictory,
  keyOfTerms,
  type Linear,
  minus,
  shifted,
  tightest,
  unknown,
} from "./linear.js";

export type Formula =
  | { readonly kind: "atLeastZero"; readonly sum: Linear }
  | { readonly kind: "all" | "any"; readonly parts: readonly Formula[] };

/** What each outcome of a test implies. Either may say less than is true. */
export interface Test {
  readonly whenTrue: Formula;
  readonly whenFalse: Formula;
}

/** The facts on the way to a place, the nearest first. */
export interface Path {
  readonly fact: Formula;
  readonly outer?: Path;
}

export const LEAST_INT = -(2n ** 63n);
export const GREATEST_INT = 2n ** 63n - 1n;

/** Facts beyond these limits are left out, which can only make a proof fail. */
const MAX_CASES = 32;
const MAX_SPLITS = 96;
const MAX_FACTS = 200;

export const all = (...parts: Formula[]): Formula => ({ kind: "all", parts });
export const any = (...parts: Formula[]): Formula => ({ kind: "any", parts });
export const TRUE = all();
export const UNTESTED: Test = { whenTrue: TRUE, whenFalse: TRUE };
export const ALWAYS: Test = { whenTrue: TRUE, whenFalse: any() };

export function atMost(low: Linear, high: Linear): Formula {
  return { kind: "atLeastZero", sum: minus(high, low) };
}

export function below(low: Linear, high: Linear): Formula {
  return atMost(shifted(low, 1n), high);
}

export function equal(one: Linear, other: Linear): Formula {
  return all(atMost(one, other), atMost(other, one));
}

export function equality(one: Linear, other: Linear): Test {
  return { whenTrue: equal(one, other), whenFalse: any(below(one, other), below(other, one)) };
}

export function negation({ whenTrue, whenFalse }: Test): Test {
  return { whenTrue: whenFalse, whenFalse: whenTrue };
}

/** The second is only made if the first holds. */
export function both(first: Test, second: Test): Test {
  if (first === ALWAYS || second === ALWAYS) return first === ALWAYS ? second : first;
  return {
    whenTrue: all(first.whenTrue, second.whenTrue),
    whenFalse: any(first.whenFalse, all(first.whenTrue, second.whenFalse)),
  };
}

export function either(first: Test, second: Test): Test {
  return negation(both(negation(first), negation(second)));
}

/** The places of the measures that something is computed from, among those of its function. */
export type Origins = ReadonlySet<number>;

export interface Unknown {
  /** An `Int`, or a size or tag, which is never negative. */
  readonly kind: "int" | "natural";
  readonly origins: Origins;
  /** Holds if the value was computed, so it is assumed only where a fact or goal mentions it. */
  definition?: Formula;
}

export class Unknowns {
  private readonly all: Unknown[] = [];
  private readonly wrapped = new Map<string, Linear>();

  get(id: number): Unknown {
    return this.all[id];
  }

  add(kind: Unknown["kind"], origins: Origins, define?: (self: Linear) => Formula): Linear {
    const entry: Unknown = { kind, origins };
    const self = unknown(this.all.push(entry) - 1);
    entry.definition = define?.(self);
    return self;
  }

  /** The `Int` that a sum wraps to. Nothing is known of it where the sum is out of range. */
  wrap(sum: Linear): Linear {
    const fixed = constantOf(sum);
    if (fixed !== undefined) return constant(BigInt.asIntN(64, fixed));
    if (sum.constant === 0n && [...sum.terms.values()].join() === "1") return sum;
    return memo(this.wrapped, `${keyOfTerms(sum)} ${sum.constant}`, () => {
      const origins = new Set([...sum.terms.keys()].flatMap((id) => [...this.get(id).origins]));
      const overflows = [below(sum, constant(LEAST_INT)), below(constant(GREATEST_INT), sum)];
      return this.add("int", origins, (self) => any(equal(self, sum), ...overflows));
    });
  }
}

/** One way in which a place can be reached: inequalities that all hold. */
export class Case {
  private sums: Linear[];
  readonly mentioned: Set<number>;
  /** The alternatives that it has not been split by yet. */
  readonly choices: (readonly Formula[])[];

  constructor(
    private readonly unknowns: Unknowns,
    from?: Case,
  ) {
    this.sums = [...(from?.sums ?? [])];
    this.mentioned = new Set(from?.mentioned);
    this.choices = [...(from?.choices ?? [])];
  }

  assume(formulas: readonly Formula[]): this {
    const waiting = new Set(formulas);
    for (const formula of waiting) {
      if (this.sums.length >= 4 * MAX_FACTS) break;
      if (formula.kind === "atLeastZero") {
        this.sums.push(formula.sum);
        for (const definition of this.mention(formula.sum)) waiting.add(definition);
      } else if (formula.kind === "any") {
        this.choices.push(formula.parts);
      } else {
        for (const part of formula.parts) waiting.add(part);
      }
    }
    this.sums = tightest(this.sums);
    return this;
  }

  /** Gives the definitions of the unknowns that are new. */
  mention(sum: Linear): Formula[] {
    const fresh = [...sum.terms.keys()].filter((id) => !this.mentioned.has(id));
    for (const id of fresh) this.mentioned.add(id);
    return fresh.flatMap((id) => this.unknowns.get(id).definition ?? []);
  }

  get isImpossible(): boolean {
    return isContradictory(this.withRanges(this.sums));
  }

  provesAtLeast(sum: Linear, least: bigint): boolean {
    const fixed = constantOf(sum);
    if (fixed !== undefined) return fixed >= least;
    const denial = minus(constant(least - 1n), sum);
    return isContradictory(this.withRanges([denial, ...this.bearingOn(sum)]));
  }

  /** Whether the tests alone give the sum a floor, without the range of `Int`. */
  bounds(sum: Linear): boolean {
    const denial = minus(constant(LEAST_INT ** 3n), sum);
    return isContradictory([denial, ...this.bearingOn(sum)]);
  }

  /** The unknowns that the facts connect with those of the sum. */
  relatedTo(sum: Linear): Set<number> {
    const related = new Set(sum.terms.keys());
    for (const id of related) {
      for (const { terms } of this.sums) {
        if (terms.has(id)) for (const other of terms.keys()) related.add(other);
      }
    }
    return related;
  }

  private bearingOn(sum: Linear): Linear[] {
    const related = this.relatedTo(sum);
    return this.sums.filter(({ terms }) => [...terms.keys()].some((id) => related.has(id)));
  }

  private withRanges(sums: readonly Linear[]): Linear[] {
    const ids = new Set(sums.flatMap(({ terms }) => [...terms.keys()]));
    const ranges = [...ids].flatMap((id) => {
      const self = unknown(id);
      if (this.unknowns.get(id).kind === "natural") return [self];
      return [shifted(self, -LEAST_INT), minus(constant(GREATEST_INT), self)];
    });
    return [...sums, ...ranges];
  }
}

/** Cases that cover every run that takes the path and computes the sums. */
export function casesOf(unknowns: Unknowns, path: Path, computed: readonly Linear[]): Case[] {
  const first = new Case(unknowns);
  const facts = computed.flatMap((sum) => first.mention(sum));
  for (let at: Path | undefined = path; at && facts.length < MAX_FACTS; at = at.outer) {
    facts.push(at.fact);
  }
  const open = first.assume(facts).isImpossible ? [] : [first];
  const finished: Case[] = [];
  let splits = MAX_SPLITS;
  for (let next = open.shift(); next; next = open.shift()) {
    const whole = next;
    const choice = whole.choices.shift();
    const room = MAX_CASES - open.length - finished.length;
    if (choice === undefined || room <= 1 || splits-- <= 0) {
      finished.push(whole);
    } else if (choice.length > room || choice.includes(TRUE)) {
      open.unshift(whole);
    } else {
      const parts = choice.map((part) => new Case(unknowns, whole).assume([part]));
      open.push(...parts.filter((part) => !part.isImpossible));
    }
  }
  return finished;
}
