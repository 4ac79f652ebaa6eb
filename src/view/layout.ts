/** Dagre's layout of a signal graph. Each node keeps its own row, so the heap order shows. */
import { Graph, layout } from "@dagrejs/dagre";
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from "@dagrejs/dagre";
import type { SignalGraph } from "./signal-graph.js";

export const NODE_WIDTH = 52;
export const NODE_HEIGHT = 18;
export const ROW_HEIGHT = 30;

const MARGIN = 10;
const MAX_CACHED = 200;

export interface Layout {
  readonly width: number;
  /** In the order of the graph's nodes and edges. */
  readonly centres: readonly Point[];
  readonly routes: readonly (readonly Point[])[];
}

const cache = new Map<string, Layout>();

function centreOfRow(row: number): number {
  return (row + 0.5) * ROW_HEIGHT;
}

function layOut({ nodes, edges }: SignalGraph): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  // Without a ranker, dagre takes the ranks that it is given. It keeps odd ranks for edge labels.
  const ranker = "none" as GraphLabel["ranker"];
  graph.setGraph({ ranker, nodesep: 14, edgesep: 7, marginx: MARGIN });
  for (const row of nodes.keys()) {
    graph.setNode(String(row), { width: NODE_WIDTH, height: NODE_HEIGHT, rank: 2 * row });
  }
  for (const { from, to } of edges) graph.setEdge(String(from), String(to), {});
  if (nodes.length > 0) layout(graph, { useDynamic: false });

  const centres = nodes.map((_, row) => ({
    x: graph.node(String(row)).x ?? 0,
    y: centreOfRow(row),
  }));
  const routes = edges.map(({ from, to }) => {
    // The points are the start, one on each rank between, and the end.
    const { points = [] }: { points?: Point[] } = graph.edge(String(from), String(to));
    const onRows = points.slice(1, -1).filter((_, index) => index % 2 === 1);
    const passed = onRows.map(({ x }, index) => ({ x, y: centreOfRow(from + index + 1) }));
    return [centres[from], ...passed, centres[to]];
  });
  const rightEnds = [
    ...centres.map(({ x }) => x + NODE_WIDTH / 2),
    ...routes.flat().map(({ x }) => x),
  ];
  return { width: Math.max(0, ...rightEnds) + MARGIN, centres, routes };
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
