/** `a + b` takes `a` over at its last use, so that a unique string grows in place. */
import { surveyOf } from "../ir/call-graph.js";
import type { Program } from "../ir/ir.js";
import { Lifetimes } from "../ir/lifetimes.js";
import { flatMapInstructions, mapBodies } from "../ir/rewrite.js";
import { type LetOf, type Node, isLetOf } from "../ir/walk.js";

function isConcatenation(node: Node): node is LetOf<"primitive"> {
  return isLetOf(node, "primitive") && node.value.name === "string_concat";
}

export function appendStringsInPlace(program: Program): Program {
  return mapBodies(program, (fn) => {
    if (!surveyOf(fn).primitives.has("string_concat")) return fn.body;
    const lifetimes = new Lifetimes(fn);
    return flatMapInstructions(fn.body, (instruction, original) => {
      if (!isConcatenation(instruction)) return [instruction];
      const [left, right] = instruction.value.args;
      const isLastUse =
        left !== right && lifetimes.endingAt(original).some((each) => each === left);
      return [
        isLastUse
          ? { ...instruction, value: { ...instruction.value, name: "string_append" } }
          : instruction,
      ];
    });
  });
}
