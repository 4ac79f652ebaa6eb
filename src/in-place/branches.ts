/** Code that runs one of several ways, or many times: what holds after it holds on every path. */
import type { Expression, Type } from "../types/typed.js";
import type { Form } from "./forms.js";
import { Future, type Scope } from "./future.js";
import { type Path, type Sharing, union, type Value } from "./values.js";
import { Ended, type Walk } from "./walk.js";

/** Each way starts from the path as it then is, and may leave changes for the ways after it. */
export function either(
  walk: Walk,
  type: Type,
  ways: readonly (() => Sharing | undefined)[],
): Value {
  const start = walk.cells.path;
  const ends = ways.flatMap((way) => {
    walk.cells.path = start;
    const sharing = way();
    return sharing ? [{ sharing, path: walk.cells.path }] : [];
  });
  walk.cells.path = start;
  if (ends.length === 0) throw new Ended();
  for (const { path } of ends) start.absorb(path);
  return walk.cells.fresh(type, ends.map(({ sharing }) => sharing).reduce(union));
}

export function way(
  walk: Walk,
  expression: Expression,
  scope: Scope,
  future: Future,
): () => Sharing | undefined {
  return () => {
    walk.cells.path = walk.cells.path.copy();
    return walk.branch(expression, scope, future);
  };
}

/** A cell that branching code reads, and a constructor after it takes, lives until they meet. */
export function across(walk: Walk, expression: Expression, scope: Scope, future: Future): Future {
  const { reads } = new Future().after(walk.task.uses.of(expression), scope);
  return future.keeping((cell) => cell.lineage.some((each) => reads.has(each)), expression.span);
}

export function match(
  walk: Walk,
  { subject, arms, type }: Form<"match">,
  outer: Scope,
  future: Future,
): Value {
  const { cells } = walk;
  const value = walk.value(subject, outer, future);
  const ways = arms.map(({ pattern, guard, body }, index) => () => {
    const start = cells.path;
    const scope = new Map(outer);
    cells.path = start.copy();
    cells.match(pattern, value, scope);
    if (guard) {
      const rest = arms.slice(index + 1).flatMap((arm) => [arm.guard ?? [], arm.body].flat());
      const after = walk.before([body, ...rest, subject], scope, future);
      const kept = after.keeping(() => true, guard.span);
      if (!walk.branch(guard, scope, kept)) return undefined;
      start.absorb(cells.path);
    }
    return walk.branch(body, scope, future);
  });
  return either(walk, type, ways);
}

export function repeat(walk: Walk, loop: Form<"loop">, outer: Scope, future: Future): Value {
  const { cells } = walk;
  const initials = loop.variables.map(({ initial }) => initial);
  const entered = future.after(walk.task.uses.of(loop.body), outer);
  const variables = [...walk.store(walk.all(initials, outer, entered), entered)];
  const { reads } = new Future().after(walk.task.uses.of(loop.body), outer);
  const firstSerial = cells.serial;
  const start = cells.path;
  const measure = (): number => {
    const outside = [...start.sharing].filter(([value]) => value.lineage[0].serial < firstSerial);
    const all = [...variables, ...outside.map(([, sharing]) => sharing)];
    return all.reduce((sum, { size }) => sum + size, 0);
  };
  const enclosing = walk.loop;
  for (;;) {
    const before = measure();
    const round = new Future(reads, new Set(), cells.serial);
    const scope = new Map(outer);
    cells.path = start.copy();
    loop.variables.forEach(({ binder }, index) => {
      const value = cells.fresh(binder.type, variables[index]);
      value.name = binder.name;
      scope.set(binder.id, value);
    });
    const paths: Path[] = [];
    walk.loop = { round, variables, paths };
    const result = walk.branch(loop.body, scope, future);
    walk.loop = enclosing;
    for (const path of paths) start.absorb(path);
    if (measure() > before) continue;
    if (!result) throw new Ended();
    start.absorb(cells.path);
    cells.path = start;
    return cells.fresh(loop.type, result);
  }
}
