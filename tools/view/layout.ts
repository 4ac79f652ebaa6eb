/** Dagre's layout of a signal graph. Each node keeps its own row, so the heap order shows. */
import { Graph, layout } from "@dagrejs/dagre";
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from "@dagrejs/dagre";
import type { SignalGraph } from "./signal-graph.js";

export const NODE_WIDTH = 52;
export const NODE_HEIGHT = 18;
export const ROW_HEIGHT = 28;

const MARGIN = 10;
const MAX_CACHED = 200;

export interface Layout {
  readonly width: number;
  /** In the order of the graph's nodes and edges. */
  readonly centres: readonly Point[];
  readonly routes: readonly (readonly Point[])[];
}

const cache = new Map<string, Layout>();

/** Where the links from one node cross a row. They share one trunk, and branch off it late. */
function stopOn(row: number, from: number): string {
  return row === from ? String(row) : `${from}@${row}`;
}

function layOut({ nodes, edges }: SignalGraph): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  // Without a ranker, dagre takes the ranks that it is given. It keeps odd ranks for edge labels.
  const ranker = "none" as GraphLabel["ranker"];
  graph.setGraph({ ranker, nodesep: 12, edgesep: 12, marginx: MARGIN });
  const paths = edges.map(({ from, to }) => {
    const trunk = Array.from({ length: to - from }, (_, offset) => stopOn(from + offset, from));
    return [...trunk, String(to)];
  });
  for (const row of nodes.keys()) {
    graph.setNode(String(row), { width: NODE_WIDTH, height: NODE_HEIGHT, rank: 2 * row });
  }
  edges.forEach(({ from }, index) => {
    paths[index].slice(1).forEach((stop, offset) => {
      const rank = 2 * (from + offset + 1);
      if (!graph.hasNode(stop)) graph.setNode(stop, { width: 1, height: NODE_HEIGHT, rank });
      graph.setEdge(paths[index][offset], stop, {});
    });
  });
  if (nodes.length > 0) layout(graph, { useDynamic: false });

  const pointOf = (name: string, row: number): Point => {
    return { x: graph.node(name).x ?? 0, y: (row + 0.5) * ROW_HEIGHT };
  };
  const centres = nodes.map((_, row) => pointOf(String(row), row));
  const routes = edges.map(({ from }, index) =>
    paths[index].map((stop, offset) => pointOf(stop, from + offset)),
  );
  return { width: graph.graph().width ?? 0, centres, routes };
}

/** Most steps change values and not structure, so most find their layout here. */
export function layoutOf(graph: SignalGraph): Layout {
  const key = `${graph.nodes.length} ${graph.edges.map(({ from, to }) => `${from}>${to}`).join()}`;
  let known = cache.get(key);
  if (known === undefined) {
    if (cache.size >= MAX_CACHED) cache.clear();
    known = layOut(graph);
    cache.set(key, known);
  }
  return known;
}
