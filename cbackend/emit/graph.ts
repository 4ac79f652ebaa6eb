/** Depth-first search with a stack of its own, for graphs deeper than the call stack. */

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
