/**
 * Stand-ins for the values of one call. The size of data is 1 and the sizes of its fields; that of
 * a signal or array, 1 and those of its head or elements; that of a string, its bytes. All else has
 * size 0.
 */
import type { BinaryOperator } from "../types/typed.js";
import { memo } from "../support/memo.js";
import {
  all,
  any,
  atMost,
  below,
  equal,
  equality,
  type Formula,
  negation,
  type Origins,
  type Test,
  type Unknowns,
  UNTESTED,
} from "./facts.js";
import { constant, constantOf, type Linear, minus, plus, shifted, times } from "./linear.js";

const ZERO = constant(0n);

interface Known {
  /** Of an `Int`: it equals this sum modulo 2^64. */
  sum?: Linear;
  size?: Linear;
  tag?: Linear;
  test?: Test;
}

/** One of the values that a branching expression may have, and what holds if it does. */
export interface Outcome {
  readonly given: Formula;
  readonly value: Value;
}

/** What is not known of it becomes an unknown when it is first asked for. */
export class Value {
  private readonly fieldsByTag = new Map<number, readonly Value[]>();

  constructor(
    private readonly unknowns: Unknowns,
    readonly origins: Origins,
    private readonly known: Known = {},
  ) {}

  get sum(): Linear {
    return (this.known.sum ??= this.unknowns.add("int", this.origins));
  }

  get int(): Linear {
    return this.unknowns.wrap(this.sum);
  }

  get size(): Linear {
    return (this.known.size ??= this.unknowns.add("natural", this.origins));
  }

  get tag(): Linear {
    return (this.known.tag ??= this.unknowns.add("natural", this.origins));
  }

  /** Of a `Bool`. */
  get test(): Test {
    return this.known.test ?? UNTESTED;
  }

  /** Its fields, should it have this tag. */
  fields(tag: number, count: number): readonly Value[] {
    return memo(this.fieldsByTag, tag, () =>
      Array.from({ length: count }, () => new Value(this.unknowns, this.origins)),
    );
  }

  withFields(tag: number, fields: readonly Value[]): this {
    this.fieldsByTag.set(tag, fields);
    return this;
  }

  /** Says, wherever its size is spoken of, that it lies inside the other. */
  placeInside(whole: Value): this {
    this.known.size ??= this.unknowns.add("natural", this.origins, (self) =>
      below(self, whole.size),
    );
    return this;
  }
}

export function originsOf(values: readonly Value[]): Origins {
  return new Set(values.flatMap(({ origins }) => [...origins]));
}

export function sizeOfCell(fields: readonly Value[]): Linear {
  return fields.reduce((sum, field) => plus(sum, field.size), constant(1n));
}

export function merged(unknowns: Unknowns, outcomes: readonly Outcome[], origins: Origins): Value {
  if (outcomes.length === 1) return outcomes[0].value;
  const oneOf = (fact: (value: Value) => Formula): Formula =>
    any(...outcomes.map(({ given, value }) => all(given, fact(value))));
  const isTested = outcomes.some(({ value }) => value.test !== UNTESTED);
  const test = {
    whenTrue: oneOf((value) => value.test.whenTrue),
    whenFalse: oneOf((value) => value.test.whenFalse),
  };
  return new Value(unknowns, origins, {
    sum: unknowns.add("int", origins, (self) => oneOf((value) => equal(self, value.int))),
    size: unknowns.add("natural", origins, (self) => oneOf((value) => equal(self, value.size))),
    test: isTested ? test : undefined,
  });
}

function quotient(self: Linear, dividend: Linear, divisor: bigint): Formula {
  const rest = minus(dividend, times(self, divisor));
  return any(
    all(atMost(ZERO, dividend), atMost(ZERO, rest), below(rest, constant(divisor))),
    all(below(dividend, ZERO), atMost(rest, ZERO), below(constant(-divisor), rest)),
  );
}

function remainder(self: Linear, dividend: Linear, divisor: Linear): Formula {
  const within = (limit: Linear): Formula =>
    all(below(self, limit), below(times(limit, -1n), self));
  return all(
    any(within(divisor), within(times(divisor, -1n))),
    any(
      all(atMost(ZERO, self), atMost(self, dividend)),
      all(atMost(self, ZERO), atMost(dividend, self), below(dividend, ZERO)),
    ),
  );
}

function ordering(low: Linear, high: Linear): Test {
  return { whenTrue: atMost(low, high), whenFalse: below(high, low) };
}

/** An operator on two `Int`s. */
export function calculate(
  unknowns: Unknowns,
  operator: BinaryOperator,
  left: Value,
  right: Value,
): Value {
  const origins = originsOf([left, right]);
  const result = (known?: Known): Value => new Value(unknowns, origins, known);
  const defined = (define: (self: Linear) => Formula): Value =>
    result({ sum: unknowns.add("int", origins, define) });
  const [leftFixed, rightFixed] = [constantOf(left.int), constantOf(right.int)];
  switch (operator) {
    case "+":
      return result({ sum: plus(left.sum, right.sum) });
    case "-":
      return result({ sum: minus(left.sum, right.sum) });
    case "*":
      if (leftFixed !== undefined) return result({ sum: times(right.sum, leftFixed) });
      return result(rightFixed === undefined ? {} : { sum: times(left.sum, rightFixed) });
    case "/":
      if (rightFixed === undefined || rightFixed <= 0n) return result();
      return defined((self) => quotient(self, left.int, rightFixed));
    case "%":
      return defined((self) => remainder(self, left.int, right.int));
    case "==":
      return result({ test: equality(left.int, right.int) });
    case "!=":
      return result({ test: negation(equality(left.int, right.int)) });
    case "<":
      return result({ test: ordering(shifted(left.int, 1n), right.int) });
    case "<=":
      return result({ test: ordering(left.int, right.int) });
    case ">":
      return result({ test: ordering(shifted(right.int, 1n), left.int) });
    case ">=":
      return result({ test: ordering(right.int, left.int) });
    default:
      return result();
  }
}
