/** A signal graph as a picture, with one row of text beside each node. */
import type { Point } from "@dagrejs/dagre";
import { NODE_HEIGHT, NODE_WIDTH, ROW_HEIGHT, layoutOf } from "../layout.js";
import type { GraphNode, SignalGraph } from "../signal-graph.js";
import { classes, clippedSpan, element, shape, span } from "./dom.js";
import { rivalOf, type Actions, type View } from "./view.js";

const ARROW = 4;

/** Runs straight through each row that it passes, and bends only between rows. */
function pathThrough(route: readonly Point[]): string {
  const half = NODE_HEIGHT / 2;
  const bends = route.slice(1).map(({ x, y }, index) => {
    const previous = route[index];
    const middle = (previous.y + y) / 2;
    return `V${previous.y + half}C${previous.x} ${middle} ${x} ${middle - ARROW} ${x} ${y - half}`;
  });
  return `M${route[0].x} ${route[0].y}${bends.join("")}`;
}

function drawEdge(route: readonly Point[], className: string): SVGElement {
  const { x, y } = route[route.length - 1];
  const tip = `M${x} ${y - NODE_HEIGHT / 2}l-3 ${-ARROW}h6z`;
  const line = shape("path", { d: pathThrough(route) });
  return shape("g", { class: `edge ${className}` }, line, shape("path", { class: "tip", d: tip }));
}

function drawNode({ role, change, label }: GraphNode, { x, y }: Point): SVGElement {
  const box = shape("rect", {
    x: x - NODE_WIDTH / 2,
    y: y - NODE_HEIGHT / 2,
    width: NODE_WIDTH,
    height: NODE_HEIGHT,
    rx: role === "channel" ? 2 : NODE_HEIGHT / 2,
  });
  return shape("g", { class: `node ${role} ${change}` }, box, shape("text", { x, y }, label));
}

function drawPicture(graph: SignalGraph): SVGElement {
  const { nodes, edges } = graph;
  const { width, centres, routes } = layoutOf(graph);
  const lines = edges.map(({ from, to, waits }, index) => {
    const carried = waits && nodes[from].change === "updated" && nodes[to].change === "updated";
    const change = carried ? "updated" : nodes[to].change.replace("updated", "steady");
    return drawEdge(routes[index], `${waits ? "waits" : "holds"} ${change}`);
  });
  // Links share trunks, on which one that carried an update must lie on top.
  const isLit = (line: SVGElement): number => Number(line.classList.contains("updated"));
  lines.sort((left, right) => isLit(left) - isLit(right));
  const boxes = nodes.map((node, index) => drawNode(node, centres[index]));
  return shape("svg", { width, height: nodes.length * ROW_HEIGHT }, ...lines, ...boxes);
}

function drawRow(node: GraphNode, view: View, actions: Actions): HTMLElement {
  const { role, change, maker, value, remark, cell } = node;
  const selected = cell !== undefined && cell.id === view.selected;
  const differs = cell !== undefined && rivalOf(view, cell.id) !== undefined;
  const count = change === "died" ? "" : ` ×${cell?.count}`;
  const word = role === "channel" ? "fired" : change;
  const row = element(
    "div",
    `signal-row ${role} ${change} ${classes({ selected, differs })}`,
    clippedSpan("maker", maker),
    clippedSpan("value", value, " ", span("muted", remark)),
    span("change", change === "steady" ? "" : word),
    span("cell muted", cell === undefined ? "" : `#${cell.id}${count}`),
  );
  if (role === "outside") row.title = "From earlier in the signal list";
  row.addEventListener("click", () => actions.selectCell(selected ? undefined : cell?.id));
  return row;
}

export function drawGraph(graph: SignalGraph, view: View, actions: Actions): HTMLElement {
  const picture = drawPicture(graph);
  const rows = graph.nodes.map((node) => drawRow(node, view, actions));
  const headings = ["name", "head", "", "cell, count"].map((text) => span("", text));
  const drawing = element(
    "div",
    "drawing",
    element("div", "signal-row columns", ...headings),
    element("div", "graph-rows", ...rows, picture),
  );
  drawing.style.setProperty("--picture-width", `${picture.getAttribute("width")}px`);
  drawing.style.setProperty("--graph-row", `${ROW_HEIGHT}px`);
  return drawing;
}
