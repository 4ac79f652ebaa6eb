/** What takes or changes memory: constructors, arrays and the other intrinsics. */
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { Expression, Type } from "../types/typed.js";
import type { Argument } from "./cells.js";
import type { Form } from "./forms.js";
import type { Future, Scope } from "./future.js";
import { allocatesNothing, itemsOf } from "./intrinsics.js";
import { Refusal, refusal, sharedArray, unmarked } from "./refusals.js";
import { union, type Value } from "./values.js";
import { Ended, type Walk } from "./walk.js";

function requireMark(walk: Walk, span: Span): void {
  if (!walk.task.mayBuild) throw unmarked(walk.call.code.definition.binder.name, span);
}

export function construct(
  walk: Walk,
  built: Form<"construct" | "pair">,
  fields: readonly Expression[],
  scope: Scope,
  future: Future,
): Value {
  const { cells, task } = walk;
  const { type, span } = built;
  if (fields.length === 0) return cells.fresh(type);
  if (task.source.isUnbuilt(built)) {
    const pair = cells.fresh(type);
    pair.holds = walk.all(fields, scope, future).map(({ value }) => value);
    pair.isUnbuilt = true;
    return pair;
  }
  const planned = task.giveUp ? undefined : task.plan.get(built);
  const own = { reads: new Map(), cells: new Set(planned ? [planned.id] : []), repeats: false };
  const args = walk.all(fields, scope, future.after(own, scope));
  const sharing = walk.storeInCell(args, future);
  requireMark(walk, span);
  const name = task.source.nameOf(built);
  if (task.giveUp) {
    const chosen = cells.choose(fields.length, scope, future, name, span);
    if (chosen instanceof Refusal) {
      task.plan.delete(built);
      task.giveUp(built, chosen);
      return cells.fresh(type, sharing);
    }
    task.plan.set(built, { id: chosen, tag: cells.path.matched.get(scope.get(chosen)!)!.tag });
  }
  const id = task.plan.get(built)?.id;
  if (id === undefined) throw task.whyUnplanned?.(built) ?? refusal("limit", span);
  const cell = scope.get(id)!;
  const obstacle = cells.obstacle(cell, future, name, span);
  if (obstacle) throw obstacle;
  const taker = `${name} at line ${span.line}, column ${span.column}`;
  cells.path.spent.set(cell, `the cell of ${cell.title} went to ${taker}`);
  return cells.fresh(type, sharing);
}

/** The element stays in the array, so from here on both hold it. */
export function element(walk: Walk, type: Type, [array]: readonly Argument[]): Value {
  const reason = `an element is read from ${array.value.title} on line ${array.span.line}`;
  const element = walk.cells.shared(type, reason);
  walk.cells.path.share(array.value, walk.cells.path.sharingOf(element));
  return element;
}

export function intrinsic(
  walk: Walk,
  name: string,
  { args, type, span }: Form<"intrinsic" | "apply">,
  scope: Scope,
  future: Future,
): Value {
  const { cells } = walk;
  if (name === "fail") throw new Ended();
  if (name === "array_get") {
    return element(walk, type, walk.all([args[0], ...itemsOf(args[1])], scope, future));
  }
  if (name === "array_set") {
    const all = walk.all([args[0], ...itemsOf(args[1]), args[2]], scope, future);
    const [array, element] = [all[0], all.at(-1)!];
    const [sharing] = walk.store([array], future.reading([[element.value, element.span]]));
    requireMark(walk, span);
    const reason = sharing.get(array.value.key!);
    if (reason !== undefined) throw sharedArray(reason, span);
    return cells.fresh(type, union(sharing, walk.storeInCell([element], future)));
  }
  if (name !== "shape" && !allocatesNothing(name)) throw refusal("intrinsic", span);
  walk.all(args, scope, future);
  if (name !== "shape") return cells.shared(type, "a signal keeps its head");
  const shape = cells.fresh(type);
  shape.isUnbuilt = true;
  return shape;
}
