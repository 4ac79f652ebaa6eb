/**
 * A join point or loop whose parameter is built at its jumps and taken apart after it takes the
 * fields instead. The value is built again after the label, for the simplifier to remove or sink.
 */
import type { Place } from "../support/diagnostics/diagnostic.js";
import { Builder } from "../ir/build.js";
import {
  type Atom,
  type Block,
  type DataShape,
  type Instruction,
  type IrFunction,
  type Label,
  MAX_FIELDS,
  type Variable,
} from "../ir/ir.js";
import { labelsIn } from "../ir/analysis/labels.js";
import { memo } from "../support/memo.js";
import { mapBlocks } from "../ir/rewrite.js";
import { definitionsIn, forEachNode, isLetOf, operandsOf, someNode } from "../ir/walk.js";
import { knownData } from "./known-values.js";
import { notesOnField } from "../ir/notes.js";

/** The shape that each parameter worth unboxing has. */
function chooseParameters(body: Block): Map<Variable, DataShape> {
  const definitions = definitionsIn(body);
  const given = new Map<Variable, Atom[]>();
  const readAs = new Map<Atom, DataShape>();
  const handedOn = new Set<Atom>();
  const stored = new Set<Atom>();
  forEachNode(body, (node) => {
    if (node.kind === "jump" || node.kind === "loop") {
      node.label.params.forEach((param, index) =>
        memo(given, param, () => []).push(node.args[index]),
      );
    }
    if (isLetOf(node, "project")) {
      if (node.value.shape.kind === "data") readAs.set(node.value.cell, node.value.shape);
    } else if (node.kind !== "case") {
      operandsOf(node).forEach((atom) => (node.kind === "let" ? stored : handedOn).add(atom));
    }
  });

  const chosen = new Map<Variable, DataShape>();
  for (const [param, args] of given) {
    const shape = readAs.get(param);
    if (!shape || stored.has(param)) continue;
    const isBuilt = args.map((arg) => knownData(arg, definitions)?.shape === shape);
    const isTuple = shape.alone && !shape.recursive && isBuilt.includes(true);
    if (isTuple || (!isBuilt.includes(false) && !handedOn.has(param))) chosen.set(param, shape);
  }
  return chosen;
}

function readsFromAParameter(fn: IrFunction): boolean {
  const params = labelsIn(fn).defined.flatMap((label) => label.params);
  const references = new Set<Atom>(params.filter((param) => param.repr === "ref"));
  if (references.size === 0) return false;
  return someNode(fn.body, (node) => isLetOf(node, "project") && references.has(node.value.cell));
}

/** Gives the same body if there is nothing to unbox. */
export function unboxJoins(fn: IrFunction): Block {
  if (!readsFromAParameter(fn)) return fn.body;
  const chosen = chooseParameters(fn.body);
  if (chosen.size === 0) return fn.body;
  const names = Builder.extending(fn);
  const fieldsOf = new Map<Variable, Variable[]>();
  const labels = new Map<Label, Label>();

  const unboxed = (label: Label): Label =>
    memo(labels, label, () => {
      const params = label.params.flatMap((param) => {
        const shape = chosen.get(param);
        if (!shape || label.params.length + shape.fields.length > MAX_FIELDS) return [param];
        return memo(fieldsOf, param, () =>
          shape.fields.map((repr, index) =>
            names.variable(param.name, repr, notesOnField(shape, index)),
          ),
        );
      });
      return { id: label.id, params };
    });
  const rebuilding = (label: Label, place: Place): Instruction[] =>
    label.params.flatMap((param): Instruction[] => {
      const args = fieldsOf.get(param);
      if (!args) return [];
      return [
        {
          kind: "let",
          targets: [param],
          value: { kind: "construct", shape: chosen.get(param)!, args },
          place,
        },
      ];
    });

  return mapBlocks(fn.body, ({ instructions, end }) =>
    names.block(() => {
      for (const instruction of instructions) {
        if (instruction.kind !== "join") {
          names.emit(instruction);
          continue;
        }
        names.emit({ ...instruction, label: unboxed(instruction.label) });
        rebuilding(instruction.label, instruction.place).forEach((each) => names.emit(each));
      }
      if (end.kind !== "jump" && end.kind !== "loop") return end;
      const label = unboxed(end.label);
      const args = end.args.flatMap((arg, index) => {
        const param = end.label.params[index];
        return (
          fieldsOf
            .get(param)
            ?.map((_, field) => names.project(arg, chosen.get(param)!, field, end.place)) ?? arg
        );
      });
      if (end.kind === "jump") return { ...end, label, args };
      const body = {
        ...end.body,
        instructions: [...rebuilding(end.label, end.place), ...end.body.instructions],
      };
      return { ...end, label, args, body };
    }),
  );
}
