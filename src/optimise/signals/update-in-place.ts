/**
 * No intermediate signal (thesis, §6.4). Where the function that advances a fused `Later` ends by
 * making a signal, a copy of it gives the head and tail to the signal being updated instead. If the
 * new tail waits on the very sources of the old one, the copy says so, and the scheduler has
 * nothing to rewire. Reuse then builds that tail in the old one's cell.
 */
import { Builder, ownedFunction, returning } from "../../ir/build.js";
import { fusedShapesOf, makesSignal, surveyOf } from "../../ir/analysis/call-graph.js";
import { removeDeadCode } from "../../ir/dead-code.js";
import type {
  Atom,
  Block,
  FusedShape,
  IrFunction,
  Program,
  Shape,
  Terminator,
} from "../../ir/ir.js";
import { FunctionNames, numbered, plainName } from "../../ir/names.js";
import { mapBlocks, withShapes } from "../../ir/rewrite.js";
import { countUses, definitionsIn, isLetOf } from "../../ir/walk.js";
import { type Definitions, definitionOf } from "../known-values.js";
import { Library } from "../simplify/library.js";
import { withFreshNames } from "../simplify/simplifier.js";

function keepsSources(tail: Atom, old: Atom, shape: FusedShape, definitions: Definitions): boolean {
  const built = definitionOf(tail, definitions);
  if (built?.kind !== "construct" || built.shape.kind !== "fused") return false;
  const oldIndices = built.args.slice(0, built.shape.sources).map((source) => {
    const read = definitionOf(source, definitions);
    return read?.kind === "project" && read.cell === old ? read.index : -1;
  });
  return (
    oldIndices.length === shape.sources && oldIndices.every((index, position) => index === position)
  );
}

/** The `Later` value that a block ends by advancing, to return what that gives. */
function switchedToBy({ instructions, end }: Block): Atom | undefined {
  const last = instructions.at(-1);
  if (!last || !isLetOf(last, "primitive") || last.value.name !== "later_advance") return undefined;
  return end.kind === "return" && end.values[0] === last.targets[0]
    ? last.value.args[0]
    : undefined;
}

/** Gives nothing if the function never makes its own result. */
function updateFunction(
  advance: IrFunction,
  shape: FusedShape,
  names: FunctionNames,
): IrFunction | undefined {
  if (shape.yields !== "ref") return undefined;
  if (!makesSignal(advance) && !surveyOf(advance).primitives.has("later_advance")) {
    return undefined;
  }
  const definitions = definitionsIn(advance.body);
  const uses = countUses(advance.body);
  const out = Builder.extending(advance);
  let isWorthIt = false;

  const resultOf = (end: Terminator): Atom | undefined => {
    if (end.kind === "tailCall") {
      return out.bind(
        "next",
        "ref",
        { kind: "call", callee: end.callee, args: end.args },
        end.place,
      );
    }
    if (end.kind === "tailApply") {
      return out.bind(
        "next",
        "ref",
        { kind: "apply", closure: end.closure, args: end.args },
        end.place,
      );
    }
    return end.kind === "return" ? end.values[0] : undefined;
  };
  const update = (end: Terminator): Terminator => {
    const { place } = end;
    const signal = resultOf(end);
    if (!signal) return end;
    const built = definitionOf(signal, definitions);
    const isFresh = signal.kind === "variable" && uses.get(signal) === 1;
    if (!isFresh || built?.kind !== "construct" || built.shape.kind !== "signal") {
      return returning(out.primitive("update_signal_from", [signal], place, "_"), place);
    }
    isWorthIt = true;
    const isSteady = keepsSources(built.args[1], advance.params[0], shape, definitions);
    return returning(
      out.primitive(isSteady ? "update_signal_steady" : "update_signal", built.args, place, "_"),
      place,
    );
  };

  const endWithUpdate = (block: Block): Terminator => {
    const later = switchedToBy(block);
    if (!later) return update(out.splice(block));
    isWorthIt = true;
    const { place } = out.splice({ ...block, instructions: block.instructions.slice(0, -1) });
    return returning(out.primitive("update_signal_through", [later], place, "_"), place);
  };

  const body = mapBlocks(advance.body, (block) => out.block(() => endWithUpdate(block)));
  if (!isWorthIt) return undefined;
  const lineage = { ...advance.lineage, path: ["update"] };
  const name = names.claim(numbered(plainName(lineage), lineage.serial));
  return ownedFunction({ ...advance, name, lineage, results: ["int"] }, removeDeadCode(body));
}

export function updateSignalsInPlace(program: Program, ceiling: number): Program {
  const library = new Library(program, ceiling);
  const names = new FunctionNames(library.order);
  const updaters: IrFunction[] = [];
  const shapes = new Map<Shape, Shape>();
  for (const shape of fusedShapesOf(program)) {
    const updater = updateFunction(library.get(shape.advance), shape, names);
    if (!updater || !library.budget.spend("variant", surveyOf(updater).size)) continue;
    shapes.set(shape, { ...shape, update: updater.name });
    updaters.push(withFreshNames(updater, library));
  }
  if (updaters.length === 0) return program;
  return withShapes({ ...program, functions: [...program.functions, ...updaters] }, shapes);
}
