/** Makes the types of a definition final, once nothing more can be learnt about any of them. */
import { MAX_TYPE_SIZE } from "../../syntax/limits.js";
import type { Cons } from "./cons.js";
import { typeSizeError } from "./group.js";
import type { Draft } from "./inference.js";
import { INT, mapParts, UNKNOWN } from "../../resolve/primitives.js";
import type { Solver } from "./solver.js";
import type { Type } from "../typed.js";

/**
 * Removes the links. A variable that the definition does not generalise becomes Int. That holds for
 * one of another member of its recursive group too: that member works for every choice of it.
 */
export function finalise(draft: Draft, solver: Solver<Cons>): void {
  const finals = new Map<Type, { type: Type; size: number }>();
  // The parts met so far in the type at hand; a shared part counts each time, but is copied once.
  let size = 0;

  function final(part: Type): Type {
    const known = solver.resolve(part);
    const done = finals.get(known);
    size += done?.size ?? 1;
    if (done !== undefined) return done.type;
    if (size > MAX_TYPE_SIZE) return UNKNOWN;
    if (known.kind === "variable") return draft.generics.has(known.id) ? known : INT;
    const before = size - 1;
    const type = mapParts(known, final);
    finals.set(known, { type, size: size - before });
    return type;
  }

  function finalWhole(type: Type): Type {
    size = 0;
    return final(type);
  }

  for (const node of draft.typed) {
    node.type = finalWhole(node.type);
    if (size > MAX_TYPE_SIZE) draft.error ??= typeSizeError(node.span);
  }
  for (const types of draft.typeArguments) {
    types.forEach((type, index) => (types[index] = finalWhole(type)));
  }
}
