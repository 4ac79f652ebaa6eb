/** At a string's last use, `+` and the pattern `::` take it over, to change it if it is unique. */
import { surveyOf } from "../ir/analysis/call-graph.js";
import type { Program } from "../ir/ir.js";
import { Lifetimes } from "../ir/analysis/lifetimes.js";
import type { PrimitiveName } from "../ir/primitives.js";
import { flatMapInstructions, mapBodies } from "../ir/rewrite.js";
import { isLetOf } from "../ir/walk.js";

/** For a primitive that borrows its first operand, the one that consumes it. */
const CONSUMING = new Map<PrimitiveName, PrimitiveName>([
  ["string_concat", "string_append"],
  ["string_suffix", "string_advance"],
]);

export function changeStringsInPlace(program: Program): Program {
  return mapBodies(program, (fn) => {
    if (![...CONSUMING.keys()].some((name) => surveyOf(fn).primitives.has(name))) return fn.body;
    const lifetimes = new Lifetimes(fn);
    return flatMapInstructions(fn.body, (instruction, original) => {
      const name = isLetOf(instruction, "primitive") && CONSUMING.get(instruction.value.name);
      if (!name) return [instruction];
      const { args } = instruction.value;
      const isLastUse =
        args[0] !== args[1] && lifetimes.endingAt(original).some((each) => each === args[0]);
      return [
        isLastUse ? { ...instruction, value: { kind: "primitive", name, args } } : instruction,
      ];
    });
  });
}
