/** Which functions refer to which, and the facts that spread along calls. */
import type { IrFunction, Program } from "./ir.js";
import {
  type Node,
  directCallIn,
  forEachNode,
  functionsByName,
  isLetOf,
  operandsOf,
  shapeBuiltBy,
  someNode,
} from "./walk.js";

/** The functions that the node hands to the runtime, which calls them with owned arguments. */
export function functionsEscapingIn(node: Node): string[] {
  const names = isLetOf(node, "pap") ? [node.value.callee] : [];
  const shape = shapeBuiltBy(node);
  if (shape?.kind === "fused") names.push(shape.advance, ...(shape.update ? [shape.update] : []));
  for (const atom of operandsOf(node)) {
    if (atom.kind === "function") names.push(atom.name);
  }
  return names;
}

function collect(fn: IrFunction, namesIn: (node: Node) => readonly string[]): Set<string> {
  const names = new Set<string>();
  forEachNode(fn.body, (node) => namesIn(node).forEach((name) => names.add(name)));
  return names;
}

function calleesIn(node: Node): string[] {
  const call = directCallIn(node);
  return call ? [call.callee] : [];
}

export function calleesOf(fn: IrFunction): Set<string> {
  return collect(fn, calleesIn);
}

export function tailCalleesOf(fn: IrFunction): Set<string> {
  return collect(fn, (node) => (node.kind === "tailCall" ? [node.callee] : []));
}

export function functionsNamedBy(fn: IrFunction): Set<string> {
  return collect(fn, (node) => [...calleesIn(node), ...functionsEscapingIn(node)]);
}

export function rootsOf(program: Program): string[] {
  return [...program.globals.map((global) => global.initialiser), program.main];
}

/** The functions that something other than a direct call may run. */
export function escapingFunctions(program: Program): Set<string> {
  const names = new Set<string>();
  for (const fn of program.functions) {
    collect(fn, functionsEscapingIn).forEach((name) => names.add(name));
  }
  return names;
}

export function removeUnreachableFunctions(program: Program): Program {
  const functions = functionsByName(program.functions);
  const reached = new Set(rootsOf(program));
  for (const name of reached) {
    functionsNamedBy(functions.get(name)!).forEach((next) => reached.add(next));
  }
  return { ...program, functions: program.functions.filter((fn) => reached.has(fn.name)) };
}

/** The functions that hold a node passing the test, or lead along `edges` to one that does. */
export function functionsReaching(
  program: Program,
  test: (node: Node) => boolean,
  edges: (fn: IrFunction) => Iterable<string> = calleesOf,
): Set<string> {
  const callers = new Map<string, string[]>(program.functions.map((fn) => [fn.name, []]));
  const found = new Set<string>();
  for (const fn of program.functions) {
    for (const callee of edges(fn)) callers.get(callee)!.push(fn.name);
    if (someNode(fn.body, test)) found.add(fn.name);
  }
  for (const name of found) callers.get(name)!.forEach((caller) => found.add(caller));
  return found;
}
