/**
 * Which constructors the program builds at each ground type. A declaration can reach types without
 * end, as `Nest 'a` does through a field of `Nest ('a * 'a)`, but a program builds values of only
 * finitely many. Printing and `==` follow just those.
 */
import { isBuiltin } from "../../resolve/primitives.js";
import { memo } from "../../support/memo.js";
import type { Type } from "../../types/typed.js";

/** The language builds these where the source names no constructor. */
const BUILT_IMPLICITLY: readonly string[] = ["*", "List", "Option", "Sync"];

export class BuiltConstructors {
  private readonly tags = new Map<Type, Set<number>>();

  add(type: Type, tag: number): void {
    memo(this.tags, type, () => new Set()).add(tag);
  }

  /** A type without parameters is one type, so nothing is gained by knowing more of it. */
  mayBuild(type: Type, tag: number): boolean {
    if (type.kind !== "constructed" || type.args.length === 0) return true;
    return isBuiltin(type, ...BUILT_IMPLICITLY) || (this.tags.get(type)?.has(tag) ?? false);
  }
}
