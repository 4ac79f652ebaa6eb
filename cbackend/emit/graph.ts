/** Walks of graphs that may be deeper than the call stack. */
import { stronglyConnectedComponents } from "../../src/graph.js";
import type { Atom, Program } from "../../src/ir/ir.js";
import { forEachNode, isLetOf, isVariable, operandsOf } from "../../src/ir/walk.js";

/** Gives each node after those it leads to, except along a cycle. Adds them all to `seen`. */
export function postorder<Node>(
  roots: Iterable<Node>,
  successors: (node: Node) => Iterable<Node>,
  seen = new Set<Node>(),
): Node[] {
  const order: Node[] = [];
  const path: Node[] = [];
  const unvisited = [roots[Symbol.iterator]()];
  while (unvisited.length > 0) {
    const next = unvisited[unvisited.length - 1].next();
    if (next.done) {
      unvisited.pop();
      order.push(...path.splice(-1));
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      path.push(next.value);
      unvisited.push(successors(next.value)[Symbol.iterator]());
    }
  }
  return order;
}

/** The groups of names that lead to each other, each after those that it leads to. */
export function componentsOf(edges: ReadonlyMap<string, readonly string[]>): string[][] {
  const names = [...edges.keys()];
  const numbers = new Map(names.map((name, number) => [name, number]));
  const graph = [...edges.values()].map((targets) => targets.map((name) => numbers.get(name)!));
  return stronglyConnectedComponents(graph).map((group) => group.map((number) => names[number]));
}

/** The functions that some closure calls, counting the closures inside constants. */
export function functionsInClosures(program: Program): Set<string> {
  const names = new Set<string>();
  const seen = new Set<Atom>();
  const fieldsOf = (atom: Atom): readonly Atom[] => (atom.kind === "constant" ? atom.fields : []);
  for (const fn of program.functions) {
    forEachNode(fn.body, (node) => {
      if (isLetOf(node, "pap")) names.add(node.value.callee);
      const literals = operandsOf(node).filter((atom) => !isVariable(atom));
      for (const atom of postorder(literals, fieldsOf, seen)) {
        if (atom.kind === "function") names.add(atom.name);
      }
    });
  }
  return names;
}
