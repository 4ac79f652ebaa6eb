/** What a pattern binds, and what it shows of the value that it is tried on. */
import { CONS_TAG } from "../resolve/primitives.js";
import type { Literal, Pattern } from "../types/typed.js";
import { subpatterns } from "../types/walk.js";
import { all, ALWAYS, atMost, both, either, equal, equality, negation } from "./facts.js";
import { type Formula, type Test, TRUE, type Unknowns, UNTESTED } from "./facts.js";
import { constant, plus } from "./linear.js";
import { merged, sizeOfCell, type Value } from "./values.js";

const NIL_TAG = 0;

/** Whether a failure to match says something about an `Int` or a `Bool`. */
export function testsConstant(pattern: Pattern): boolean {
  if (pattern.kind === "literal") return ["int", "bool"].includes(pattern.literal.kind);
  return subpatterns(pattern).some(testsConstant);
}

function hasTag(value: Value, tag: number, fields: readonly Value[]): Test {
  const { whenTrue, whenFalse } = equality(value.tag, constant(BigInt(tag)));
  return { whenTrue: all(whenTrue, equal(value.size, sizeOfCell(fields))), whenFalse };
}

function isLiteral(value: Value, literal: Literal): Test {
  if (literal.kind === "int") return equality(value.int, constant(BigInt(literal.digits)));
  if (literal.kind === "bool") return literal.value ? value.test : negation(value.test);
  return literal.kind === "unit" ? ALWAYS : UNTESTED;
}

/** Repeats included, for an `or` that is inside a later alternative of another. */
function idsBoundBy(pattern: Pattern): number[] {
  return pattern.kind === "bind" ? [pattern.binder.id] : subpatterns(pattern).flatMap(idsBoundBy);
}

function implying(fact: Formula): Test {
  return { whenTrue: fact, whenFalse: TRUE };
}

export class Bindings {
  /** By the id of the binder, for locals and for top-level `Int`s. */
  readonly values = new Map<number, Value>();

  constructor(private readonly unknowns: Unknowns) {}

  match(pattern: Pattern, value: Value): Test {
    switch (pattern.kind) {
      case "wildcard":
        return ALWAYS;
      case "bind":
        this.values.set(pattern.binder.id, value);
        return ALWAYS;
      case "literal":
        return isLiteral(value, pattern.literal);
      case "or":
        return this.matchAny(pattern.alternatives, value);
      case "pair":
        return this.matchCell([pattern.first, pattern.second], 0, value);
      case "constructor":
        return this.matchCell(pattern.fields, pattern.tag, value);
      case "list":
        return this.matchItems(pattern.items, value);
      case "signal": {
        const [head, tail] = value.fields(0, 2);
        return both(
          this.match(pattern.head, head.placeInside(value)),
          this.match(pattern.tail, tail),
        );
      }
      case "string": {
        const [first, rest] = value.fields(0, 2);
        const sizes = equal(value.size, plus(first.size, rest.size));
        const split = implying(all(sizes, atMost(constant(1n), first.size)));
        return both(split, this.matchEach([pattern.first, pattern.rest], [first, rest]));
      }
    }
  }

  private matchEach(patterns: readonly Pattern[], values: readonly Value[]): Test {
    return patterns.map((pattern, at) => this.match(pattern, values[at])).reduce(both, ALWAYS);
  }

  private matchCell(patterns: readonly Pattern[], tag: number, value: Value): Test {
    const fields = value.fields(tag, patterns.length).map((field) => field.placeInside(value));
    return both(hasTag(value, tag, fields), this.matchEach(patterns, fields));
  }

  private matchItems(items: readonly Pattern[], list: Value): Test {
    let test = ALWAYS;
    let rest = list;
    for (const item of items) {
      const fields = rest.fields(CONS_TAG, 2);
      test = both(test, both(hasTag(rest, CONS_TAG, fields), this.match(item, fields[0])));
      rest = fields[1];
    }
    return both(test, hasTag(rest, NIL_TAG, []));
  }

  /** Each name stands for what one of the alternatives gives it. */
  private matchAny(alternatives: readonly Pattern[], value: Value): Test {
    const bound = new Set(idsBoundBy(alternatives[0]));
    const tried = alternatives.map((alternative) => {
      const test = this.match(alternative, value);
      return { test, values: new Map([...bound].map((id) => [id, this.values.get(id)!])) };
    });
    for (const id of bound) {
      const outcomes = tried.map(({ test, values }) => {
        return { given: test.whenTrue, value: values.get(id)! };
      });
      this.values.set(id, merged(this.unknowns, outcomes, value.origins));
    }
    return tried.map(({ test }) => test).reduce(either);
  }
}
