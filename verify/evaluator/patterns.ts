import type { Pattern } from "../../src/types/typed.js";
import { pointSize } from "../../src/support/values/bytes.js";
import { areEqual, literalValue } from "./operators.js";
import { bind, type Scope } from "./scope.js";
import { asKind, asString, Failure, TAGS, type Value } from "./values.js";

/** The scope with the pattern's names added, or nothing if the value does not fit. */
export function match(pattern: Pattern, value: Value, scope: Scope): Scope | undefined {
  switch (pattern.kind) {
    case "wildcard":
      return scope;
    case "bind":
      return bind(scope, pattern.binder.id, value);
    case "or":
      for (const alternative of pattern.alternatives) {
        const matched = match(alternative, value, scope);
        if (matched !== undefined) return matched;
      }
      return undefined;
    case "literal":
      return areEqual(literalValue(pattern.literal), value) ? scope : undefined;
    case "pair":
      return matchAll([pattern.first, pattern.second], asKind(value, "pair").fields, scope);
    case "list":
      return matchList(pattern.items, value, scope);
    case "constructor": {
      const data = asKind(value, "data");
      return data.tag === pattern.tag ? matchAll(pattern.fields, data.fields, scope) : undefined;
    }
    case "signal": {
      const signal = asKind(value, "signal");
      return matchAll([pattern.head, pattern.tail], [signal.head, { kind: "tail", signal }], scope);
    }
    case "string": {
      const bytes = asString(value);
      if (bytes === "") return undefined;
      const size = pointSize(bytes, 0);
      const parts = [bytes.slice(0, size), bytes.slice(size)];
      return matchAll([pattern.first, pattern.rest], parts, scope);
    }
  }
}

/** For the pattern of a `let` or a parameter, which has no alternative. */
export function matchOrFail(pattern: Pattern, value: Value, scope: Scope): Scope {
  const matched = match(pattern, value, scope);
  if (matched === undefined) throw new Failure(pattern.span, "the value does not fit this pattern");
  return matched;
}

function matchAll(
  patterns: readonly Pattern[],
  values: readonly Value[],
  scope: Scope,
): Scope | undefined {
  let matched: Scope | undefined = scope;
  for (let index = 0; index < patterns.length && matched !== undefined; index++) {
    matched = match(patterns[index], values[index], matched);
  }
  return matched;
}

function matchList(patterns: readonly Pattern[], list: Value, scope: Scope): Scope | undefined {
  const items: Value[] = [];
  let cell = asKind(list, "data");
  while (cell.tag === TAGS.Cons && items.length < patterns.length) {
    items.push(cell.fields[0]);
    cell = asKind(cell.fields[1], "data");
  }
  const sameLength = cell.tag === TAGS.Nil && items.length === patterns.length;
  return sameLength ? matchAll(patterns, items, scope) : undefined;
}
