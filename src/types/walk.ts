/** Traversals of the typed source. */
import type { Binder, Expression, Pattern } from "./typed.js";

export function subpatterns(pattern: Pattern): readonly Pattern[] {
  switch (pattern.kind) {
    case "wildcard":
    case "bind":
    case "literal":
      return [];
    case "or":
      return pattern.alternatives;
    case "pair":
      return [pattern.first, pattern.second];
    case "list":
      return pattern.items;
    case "constructor":
      return pattern.fields;
    case "signal":
      return [pattern.head, pattern.tail];
    case "string":
      return [pattern.first, pattern.rest];
  }
}

/** A copy of a pattern with each direct part replaced. */
export function mapSubpatterns(pattern: Pattern, change: (part: Pattern) => Pattern): Pattern {
  const all = (parts: readonly Pattern[]): Pattern[] => parts.map((part) => change(part));
  switch (pattern.kind) {
    case "wildcard":
    case "bind":
    case "literal":
      return pattern;
    case "or":
      return { ...pattern, alternatives: all(pattern.alternatives) };
    case "pair":
      return { ...pattern, first: change(pattern.first), second: change(pattern.second) };
    case "list":
      return { ...pattern, items: all(pattern.items) };
    case "constructor":
      return { ...pattern, fields: all(pattern.fields) };
    case "signal":
      return { ...pattern, head: change(pattern.head), tail: change(pattern.tail) };
    case "string":
      return { ...pattern, first: change(pattern.first), rest: change(pattern.rest) };
  }
}

/** The names that a pattern binds, left to right. */
export function patternBinders(pattern: Pattern): Binder[] {
  if (pattern.kind === "or") return patternBinders(pattern.alternatives[0]);
  return pattern.kind === "bind" ? [pattern.binder] : subpatterns(pattern).flatMap(patternBinders);
}

/** A copy of an expression with each direct child replaced. Children are taken in source order. */
export function mapChildren(
  expression: Expression,
  change: (child: Expression) => Expression,
): Expression {
  const all = (items: readonly Expression[]): Expression[] => items.map((item) => change(item));
  switch (expression.kind) {
    case "literal":
    case "local":
    case "global":
      return expression;
    case "intrinsic":
    case "reactive":
    case "next":
      return { ...expression, args: all(expression.args) };
    case "lambda":
    case "delay":
      return { ...expression, body: change(expression.body) };
    case "apply":
      return { ...expression, callee: change(expression.callee), args: all(expression.args) };
    case "construct":
      return { ...expression, fields: all(expression.fields) };
    case "pair":
      return { ...expression, first: change(expression.first), second: change(expression.second) };
    case "list":
      return { ...expression, items: all(expression.items) };
    case "let":
      return {
        ...expression,
        bindings: expression.bindings.map((each) => ({ ...each, value: change(each.value) })),
        body: change(expression.body),
      };
    case "if":
      return {
        ...expression,
        condition: change(expression.condition),
        whenTrue: change(expression.whenTrue),
        whenFalse: change(expression.whenFalse),
      };
    case "match":
      return {
        ...expression,
        subject: change(expression.subject),
        arms: expression.arms.map((arm) => ({
          ...arm,
          guard: arm.guard && change(arm.guard),
          body: change(arm.body),
        })),
      };
    case "binary":
      return { ...expression, left: change(expression.left), right: change(expression.right) };
    case "unary":
      return { ...expression, operand: change(expression.operand) };
    case "loop":
      return {
        ...expression,
        variables: expression.variables.map((each) => ({ ...each, initial: change(each.initial) })),
        body: change(expression.body),
      };
    case "break":
      return { ...expression, value: change(expression.value) };
    case "index":
      return { ...expression, array: change(expression.array), indices: all(expression.indices) };
    case "with":
      return {
        ...expression,
        parts: expression.parts.map((part) => ({
          ...part,
          lower: change(part.lower),
          upper: change(part.upper),
          body: change(part.body),
        })),
        args: all(expression.args),
      };
  }
}

/** The direct children of an expression, in source order. */
export function children(expression: Expression): readonly Expression[] {
  const found: Expression[] = [];
  mapChildren(expression, (child) => {
    found.push(child);
    return child;
  });
  return found;
}

/** The names that an expression itself binds, for use in its children. */
export function ownBinders(expression: Expression): readonly Binder[] {
  switch (expression.kind) {
    case "lambda":
      return expression.params.flatMap(patternBinders);
    case "let":
      return expression.bindings.flatMap((binding) => patternBinders(binding.pattern));
    case "match":
      return expression.arms.flatMap((arm) => patternBinders(arm.pattern));
    case "loop":
      return expression.variables.map((variable) => variable.binder);
    case "with":
      return expression.parts.flatMap((part) => patternBinders(part.index));
    default:
      return [];
  }
}

/** A copy of an expression with its own patterns, and the variables of a `loop`, replaced. */
export function mapBinders(
  expression: Expression,
  change: (pattern: Pattern) => Pattern,
  rename: (binder: Binder) => Binder,
): Expression {
  const changed = <Item extends { readonly pattern: Pattern }>(item: Item): Item => {
    return { ...item, pattern: change(item.pattern) };
  };
  switch (expression.kind) {
    case "lambda":
      return { ...expression, params: expression.params.map((param) => change(param)) };
    case "let":
      return { ...expression, bindings: expression.bindings.map(changed) };
    case "match":
      return { ...expression, arms: expression.arms.map(changed) };
    case "loop": {
      const variables = expression.variables.map((each) => ({
        ...each,
        binder: rename(each.binder),
      }));
      return { ...expression, variables };
    }
    case "with": {
      const parts = expression.parts.map((part) => ({ ...part, index: change(part.index) }));
      return { ...expression, parts };
    }
    default:
      return expression;
  }
}

/** Remembered for each closure, so that asking about nested closures walks each body once. */
const freeLocalsOfClosures = new WeakMap<Expression, readonly number[]>();

/** The ids of the locals that an expression uses and does not bind, in order of first use. */
export function freeLocals(expression: Expression): readonly number[] {
  const remembered = freeLocalsOfClosures.get(expression);
  if (remembered !== undefined) return remembered;

  // Ids are unique in the program, so scopes need no tracking.
  const bound = new Set<number>();
  const free = new Set<number>();
  const use = (id: number): void => {
    if (!bound.has(id)) free.add(id);
  };
  const visit = (node: Expression): void => {
    if (node.kind === "local") use(node.id);
    for (const binder of ownBinders(node)) bound.add(binder.id);
    for (const child of children(node)) {
      if (isClosure(child)) freeLocals(child).forEach(use);
      else visit(child);
    }
  };
  visit(expression);

  const result = [...free];
  if (isClosure(expression)) freeLocalsOfClosures.set(expression, result);
  return result;
}

function isClosure(expression: Expression): boolean {
  return expression.kind === "lambda" || expression.kind === "delay";
}
