/** The orders that dependencies give: for inference, and for initialisation. */
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { abbreviate } from "../support/diagnostics/wording.js";
import { type Graph, stronglyConnectedComponents } from "../support/graph.js";
import { countUpTo } from "../support/locator.js";
import { type ResolvedDefinition, withoutAnnotations } from "./resolved.js";

export interface Ordering {
  /** Sets of mutually recursive definitions, each after those that it uses. */
  readonly groups: readonly (readonly ResolvedDefinition[])[];
  /** Each value is the first in the source whose dependencies all come before it. */
  readonly initialisation: readonly ResolvedDefinition[];
  readonly cycleErrors: ReadonlyMap<ResolvedDefinition, Diagnostic>;
}

/** The nodes of the graph are the positions of the definitions in the source. */
export function orderDefinitions(definitions: readonly ResolvedDefinition[]): Ordering {
  const positions = new Map(definitions.map(({ variable }, position) => [variable.id, position]));
  const graph = definitions.map(({ uses }) => [...uses].flatMap((id) => positions.get(id) ?? []));
  const components = stronglyConnectedComponents(graph);
  const isValue = (node: number): boolean =>
    withoutAnnotations(definitions[node].value).kind !== "lambda";

  const cycleErrors = new Map<ResolvedDefinition, Diagnostic>();
  for (const component of components) {
    const value = component.find(isValue);
    if (value === undefined || (component.length === 1 && !graph[value].includes(value))) continue;
    const path = cycleThrough(value, graph, new Set(component)).map((node) => definitions[node]);
    cycleErrors.set(definitions[value], cycleError(path));
  }
  const members = (component: readonly number[]): ResolvedDefinition[] =>
    component.map((node) => definitions[node]);
  return {
    groups: components.map(members),
    initialisation: earliestReadyFirst(components, graph, isValue).flatMap(members),
    cycleErrors,
  };
}

interface ComponentState {
  readonly nodes: number[];
  /** How many of its uses of other components are not yet in the order. */
  awaited: number;
  /** The nodes outside it that use it, once for each use. */
  readonly dependants: number[];
}

/** Kahn's algorithm. Functions need no initialising, so they never keep a value waiting. */
function earliestReadyFirst(
  components: readonly number[][],
  graph: Graph,
  isValue: (node: number) => boolean,
): number[][] {
  const states = components.map((nodes): ComponentState => ({ nodes, awaited: 0, dependants: [] }));
  const stateOf = new Array<ComponentState>(graph.length);
  for (const state of states) for (const node of state.nodes) stateOf[node] = state;
  graph.forEach((targets, node) => {
    for (const target of targets.filter((other) => stateOf[other] !== stateOf[node])) {
      stateOf[node].awaited++;
      stateOf[target].dependants.push(node);
    }
  });

  const readyFunctions: number[] = [];
  // Negated and ascending, so that the earliest is at the end.
  const readyValues: number[] = [];
  const release = ([first]: readonly number[]): void => {
    if (isValue(first)) readyValues.splice(countUpTo(readyValues, -first), 0, -first);
    else readyFunctions.push(first);
  };
  for (const state of states.toReversed()) if (state.awaited === 0) release(state.nodes);
  const order: number[][] = [];
  for (;;) {
    const next = readyFunctions.pop() ?? readyValues.pop();
    if (next === undefined) return order;
    const { nodes, dependants } = stateOf[Math.abs(next)];
    order.push(nodes);
    for (const node of dependants) if (--stateOf[node].awaited === 0) release(stateOf[node].nodes);
  }
}

/** A shortest path from a node back to itself, with the node at both ends. */
function cycleThrough(start: number, graph: Graph, component: ReadonlySet<number>): number[] {
  const reachedFrom = new Map<number, number>();
  const queue = [start];
  for (const node of queue) {
    for (const target of graph[node]) {
      if (!component.has(target) || reachedFrom.has(target)) continue;
      reachedFrom.set(target, node);
      queue.push(target);
    }
  }
  const path = [start];
  do path.push(reachedFrom.get(path[path.length - 1]) ?? start);
  while (path[path.length - 1] !== start);
  return path.reverse();
}

function cycleError(path: readonly ResolvedDefinition[]): Diagnostic {
  const { name, span } = path[0].variable;
  const route = abbreviate(path.map(({ variable }) => variable.name).join(" -> "), 120);
  return {
    severity: "error",
    span,
    message: `the value \`${name}\` depends on itself`,
    hint: `only functions may be recursive, and the cycle is ${route}`,
  };
}
