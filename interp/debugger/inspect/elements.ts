/** An array's cell does not say what its numbers stand for, but what holds it does. */
import type { Enumeration } from "../../../src/ir/notes.js";
import { isReference } from "../../heap/cell.js";
import type { Cell, State, Value } from "../../model.js";
import { enumerationOfField } from "../../heap/enumerations.js";
import { liveCells } from "../../heap/heap.js";
import { framesOf, localsOf } from "./stack.js";

function surveyArrays(state: State): Map<Cell, Enumeration> {
  const found = new Map<Cell, Enumeration>();
  const note = (value: Value, enumeration: Enumeration | undefined): void => {
    if (enumeration && isReference(value)) found.set(value, enumeration);
  };
  state.globals.forEach((value, at) => note(value, state.image.program.globals[at].enumeration));
  for (const frame of framesOf(state)) {
    for (const { variable, value } of localsOf(state, frame)) note(value, variable.enumeration);
  }
  for (const cell of liveCells(state)) {
    if (cell.layout.kind === "array") continue;
    cell.fields.forEach((field, index) => note(field, enumerationOfField(cell, index)));
  }
  return found;
}

/** Walks the heap once, and only if it is asked about an array. */
export function elementFinder(state: State): (cell: Cell) => Enumeration | undefined {
  let found: Map<Cell, Enumeration> | undefined;
  return (cell) =>
    cell.layout.kind === "array" ? (found ??= surveyArrays(state)).get(cell) : undefined;
}
