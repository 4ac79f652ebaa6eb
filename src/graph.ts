/** For each node, by its number, the nodes that it leads to. */
export type Graph = readonly (readonly number[])[];

/**
 * Each component comes after those it leads to. This is Tarjan's algorithm, with a stack of its
 * own: a call chain may be longer than the host's.
 */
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
