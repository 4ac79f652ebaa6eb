/** Which functions may make a list cell by cell, and which read one so, by the shape of their code. */
import { selfCallsIn, surveyOf } from "../../ir/analysis/call-graph.js";
import type { Atom, IrFunction } from "../../ir/ir.js";
import { definitionsIn, directCallIn, forEachNode, someNode } from "../../ir/walk.js";
import { mostCallsOnAPath } from "../base-cases.js";
import { callsUnderConstructors } from "../constructor-loops.js";
import { isPartOf } from "./progress.js";

/** The most instructions in a function that is fused, and in the result. */
export const MAX_FUSED_SIZE = 400;

export function mayBeCopied(fn: IrFunction): boolean {
  return !fn.lineage.isSealed && fn.results.length === 1 && surveyOf(fn).size <= MAX_FUSED_SIZE;
}

/** Whether it makes its result from that of one call of itself. */
export function buildsOnItself(fn: IrFunction): boolean {
  const { all, tail } = selfCallsIn(fn);
  return all > tail && mostCallsOnAPath(fn.body, fn.name) === 1;
}

function givenByItself(fn: IrFunction, index: number): Atom[] {
  const given: Atom[] = [];
  forEachNode(fn.body, (node) => {
    const call = directCallIn(node);
    if (call?.callee === fn.name) given.push(call.args[index]);
  });
  return given;
}

/** Whether it matches on the parameter, and calls itself only with a part of it. */
export function walksAlong(fn: IrFunction, index: number): boolean {
  const param = fn.params[index];
  if (param.repr !== "ref" || selfCallsIn(fn).all === 0 || !mayBeCopied(fn)) return false;
  if (!someNode(fn.body, (node) => node.kind === "case" && node.subject === param)) return false;
  const definitions = definitionsIn(fn.body);
  return givenByItself(fn, index).every((arg) => isPartOf(arg, param, definitions));
}

/** Whether it is a loop that keeps the parameter for its end, as one that reads `xs` before `ys`. */
export function carries(fn: IrFunction, index: number): boolean {
  const { all, tail } = selfCallsIn(fn);
  if (all === 0 || all !== tail || !mayBeCopied(fn)) return false;
  return givenByItself(fn, index).every((arg) => arg === fn.params[index]);
}

/** Whether its calls of itself all become a loop. */
export function needsNoStack(fn: IrFunction): boolean {
  const { all, tail } = selfCallsIn(fn);
  return all === tail + callsUnderConstructors(fn).size;
}
