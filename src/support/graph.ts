/** Walks of graphs that may be deeper than the call stack. */

/** For each node, by its number, the nodes that it leads to. */
export type Graph = readonly (readonly number[])[];

/** Each component comes after those it leads to. This is Tarjan's algorithm. */
export function stronglyConnectedComponents(graph: Graph): number[][] {
  const components: number[][] = [];
  // A node's position in `open` while it is there, and infinite once it is in a component.
  const position: (number | undefined)[] = graph.map(() => undefined);
  const open: number[] = [];
  const path: { node: number; start: number; low: number; edge: number }[] = [];
  const enter = (node: number): void => {
    position[node] = open.length;
    path.push({ node, start: open.length, low: open.length, edge: 0 });
    open.push(node);
  };
  graph.forEach((_, root) => {
    if (position[root] === undefined) enter(root);
    for (let visit = path.at(-1); visit !== undefined; visit = path.at(-1)) {
      if (visit.edge < graph[visit.node].length) {
        const target = graph[visit.node][visit.edge++];
        const seenAt = position[target];
        if (seenAt === undefined) enter(target);
        else visit.low = Math.min(visit.low, seenAt);
        continue;
      }
      path.pop();
      if (visit.low < visit.start) {
        const caller = path[path.length - 1];
        caller.low = Math.min(caller.low, visit.low);
        continue;
      }
      const component = open.splice(visit.start).sort((left, right) => left - right);
      for (const node of component) position[node] = Infinity;
      components.push(component);
    }
  });
  return components;
}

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
