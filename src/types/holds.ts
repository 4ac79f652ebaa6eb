/** What the values of a type can hold. */
import type { DataTypes } from "../resolve/type.js";
import type { Type } from "./typed.js";

/**
 * Whether the type, or that of anything inside its values, passes the test. A constructed type is
 * taken to hold each of its arguments. Nothing is known of what a function holds. `known` keeps the
 * answers for one test, so that asking about each part of a large type stays linear.
 */
export function mayHold(
  type: Type,
  dataTypes: DataTypes,
  test: (part: Type) => boolean,
  known = new Map<Type, boolean>(),
): boolean {
  const reached = new Set([type]);
  for (const next of reached) {
    if (known.get(next) ?? test(next)) {
      known.set(type, true);
      return true;
    }
    if (known.has(next) || next.kind !== "constructed") continue;
    const constructors = dataTypes.of(next)?.constructors ?? [];
    const parts = [...next.args, ...constructors.flatMap((each) => each.fields)];
    parts.forEach((part) => reached.add(part));
  }
  reached.forEach((part) => known.set(part, false));
  return false;
}
