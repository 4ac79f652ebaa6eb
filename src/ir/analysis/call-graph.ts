/** Which functions refer to which, and the facts that spread along calls. */
import { componentsOf } from "../../support/graph.js";
import type {
  Block,
  Constant,
  Expr,
  FusedShape,
  IrFunction,
  Literal,
  Program,
  Shape,
} from "../ir.js";
import { memo } from "../../support/memo.js";
import { PRIMITIVES, type PrimitiveName } from "../primitives.js";
import {
  type Node,
  forEachNode,
  functionsByName,
  isLetOf,
  operandsOf,
  shapeBuiltBy,
} from "../walk.js";

const functionsInConstants = new WeakMap<Constant, Set<string>>();

function functionsInside(constant: Constant): Set<string> {
  return memo(functionsInConstants, constant, () => {
    const names = new Set<string>();
    const parts = new Set<Literal>([constant]);
    for (const part of parts) {
      if (part.kind === "function") names.add(part.name);
      if (part.kind === "constant") part.fields.forEach((field) => parts.add(field));
    }
    return names;
  });
}

function forEachInClosure(node: Node, visit: (name: string) => void): void {
  if (isLetOf(node, "pap")) visit(node.value.callee);
  for (const atom of operandsOf(node)) {
    if (atom.kind === "function") visit(atom.name);
    else if (atom.kind === "constant") functionsInside(atom).forEach((name) => visit(name));
  }
}

function functionsOfShape(shape: Shape | undefined): string[] {
  if (shape?.kind !== "fused") return [];
  return shape.update ? [shape.advance, shape.update] : [shape.advance];
}

/** The functions that the node hands to the runtime, which calls them with owned arguments. */
export function functionsEscapingIn(node: Node): string[] {
  const names = functionsOfShape(shapeBuiltBy(node));
  forEachInClosure(node, (name) => names.push(name));
  return names;
}

/** What a function's body holds. A function is listed once for each mention. */
export interface Survey {
  /** Called directly, by a tail call or not. */
  readonly callees: string[];
  readonly tailCallees: string[];
  readonly inClosures: string[];
  /** Those in closures, and those that advance a fused cell. */
  readonly escaping: string[];
  readonly globals: string[];
  readonly primitives: Set<PrimitiveName>;
  /** The kinds of its instructions, expressions and terminators. */
  readonly forms: Set<Node["kind"] | Expr["kind"]>;
  readonly shapesBuilt: Set<Shape>;
  size: number;
}

/** Most passes leave most bodies as they are, so a survey serves many. */
const surveys = new WeakMap<Block, Survey>();

function note(survey: Survey, node: Node): void {
  survey.size++;
  survey.forms.add(node.kind === "let" ? node.value.kind : node.kind);
  if (node.kind === "tailCall") {
    survey.callees.push(node.callee);
    survey.tailCallees.push(node.callee);
  }
  if (node.kind !== "let") return;
  const { value } = node;
  if (value.kind === "call") survey.callees.push(value.callee);
  else if (value.kind === "global") survey.globals.push(value.name);
  else if (value.kind === "primitive") survey.primitives.add(value.name);
  else if (value.kind === "construct" || value.kind === "reuse") {
    survey.shapesBuilt.add(value.shape);
    survey.escaping.push(...functionsOfShape(value.shape));
  }
}

export function surveyOf({ body }: Pick<IrFunction, "body">): Readonly<Survey> {
  return memo(surveys, body, () => {
    const survey: Survey = {
      callees: [],
      tailCallees: [],
      inClosures: [],
      escaping: [],
      globals: [],
      primitives: new Set(),
      forms: new Set(),
      shapesBuilt: new Set(),
      size: 0,
    };
    const noteClosure = (name: string): void => {
      survey.inClosures.push(name);
      survey.escaping.push(name);
    };
    forEachNode(body, (node) => {
      note(survey, node);
      forEachInClosure(node, noteClosure);
    });
    return survey;
  });
}

/** The functions that something other than a direct call may run. */
export function escapingFunctions(program: Program): Set<string> {
  return new Set(program.functions.flatMap((fn) => surveyOf(fn).escaping));
}

/** The groups of functions that call each other, each after those that it calls. */
export function recursionGroupsOf({ functions }: Program): string[][] {
  return componentsOf(new Map(functions.map((fn) => [fn.name, surveyOf(fn).callees])));
}

export function fusedShapesOf(program: Program): FusedShape[] {
  const shapes = new Set(program.functions.flatMap((fn) => [...surveyOf(fn).shapesBuilt]));
  return [...shapes].filter((shape) => shape.kind === "fused");
}

export function removeUnreachableFunctions(program: Program): Program {
  const functions = functionsByName(program.functions);
  const reached = new Set([...program.globals.map((global) => global.initialiser), program.main]);
  for (const name of reached) {
    const { callees, escaping } = surveyOf(functions.get(name)!);
    for (const next of [...callees, ...escaping]) reached.add(next);
  }
  return { ...program, functions: program.functions.filter((fn) => reached.has(fn.name)) };
}

/** The functions that pass the test, or call one that does, however indirectly. */
export function functionsReaching(
  program: Program,
  test: (survey: Readonly<Survey>) => boolean,
): Set<string> {
  const callers = new Map<string, string[]>();
  const found = new Set<string>();
  for (const fn of program.functions) {
    const survey = surveyOf(fn);
    for (const callee of survey.callees) memo(callers, callee, () => []).push(fn.name);
    if (test(survey)) found.add(fn.name);
  }
  for (const name of found) callers.get(name)?.forEach((caller) => found.add(caller));
  return found;
}

export function allocatingFunctions(program: Program): Set<string> {
  return functionsReaching(program, ({ primitives, forms }) => {
    if ([...primitives].some((name) => ["ref", "any"].includes(PRIMITIVES[name].result))) {
      return true;
    }
    return (["construct", "pap", "apply", "tailApply"] as const).some((form) => forms.has(form));
  });
}

export function makesSignal(fn: IrFunction): boolean {
  return [...surveyOf(fn).shapesBuilt].some(({ kind }) => kind === "signal");
}

/** How many of its calls are of itself, and how many of those are tail calls. */
export function selfCallsIn(fn: IrFunction): { all: number; tail: number } {
  const { callees, tailCallees } = surveyOf(fn);
  const timesIn = (names: readonly string[]): number =>
    names.filter((name) => name === fn.name).length;
  return { all: timesIn(callees), tail: timesIn(tailCallees) };
}
