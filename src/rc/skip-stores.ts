/** Reuse specialisation, after Perceus: a field that goes back where it came from is left there. */
import type { Program, Release, Variable } from "../ir/ir.js";
import { mapBodies, mapInstructions } from "../ir/rewrite.js";
import { definitionsIn, forEachNode, isLetOf } from "../ir/walk.js";
import { isFieldOf } from "./pair-tokens.js";

export function skipUnchangedStores(program: Program): Program {
  return mapBodies(program, ({ body }) => {
    const releases = new Map<Variable, Release>();
    forEachNode(body, (node) => {
      if (node.kind === "release" && node.token) releases.set(node.token, node);
    });
    if (releases.size === 0) return body;
    const definitions = definitionsIn(body);
    return mapInstructions(body, (instruction) => {
      if (!isLetOf(instruction, "reuse")) return instruction;
      const { token, shape, args } = instruction.value;
      const old = releases.get(token);
      // A field's place in a cell depends on the representations of all the fields.
      if (old?.shape.fields.join() !== shape.fields.join()) return instruction;
      const unchanged = args.map(
        (arg, index) =>
          isFieldOf(old.cell, index, arg, definitions) &&
          (shape.fields[index] !== "ref" || old.kept[index] === arg),
      );
      return { ...instruction, value: { ...instruction.value, unchanged } };
    });
  });
}
