/** The graph of a stretch of the signal list, with the sources that it has outside that stretch. */
import type { Change, SignalRow } from "./changes.js";
import { channelName, describeValue, quote, type Heap } from "./describe.js";
import { findCell, referenceIn, type FrameCell } from "./frame.js";
import { HEAD, linksOf, makerOf, type Link, type Source } from "./links.js";
import type { Scene } from "./run-reader.js";

export interface GraphNode {
  readonly role: "channel" | "outside" | "signal";
  readonly change: Change;
  readonly label: string;
  /** The user's words for it. Without them, the function that computes it. */
  readonly maker: string;
  readonly value: string;
  /** What it was before this step, or what became of it. */
  readonly remark: string;
  readonly cell?: FrameCell;
}

/** Its ends are indices of nodes, and `from` is the lower. */
export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  readonly waits: boolean;
}

export interface SignalGraph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  /** The links that were left out, to keep the picture readable and its layout quick. */
  readonly omittedLinks: number;
}

const MAX_OUTSIDE_SOURCES = 8;
const MAX_EDGES = 80;

function heapOf({ run, before, frame }: Scene, change: Change): Heap {
  return { sorts: run.sorts, frame: change === "died" ? before : frame };
}

function remarkOn(scene: Scene, { change, signal }: SignalRow, value: string): string {
  if (change === "updated") {
    const old = findCell(scene.before, signal.cell);
    const was = describeValue(heapOf(scene, "died"), old?.fields[HEAD]);
    return was === value ? "" : `was ${was}`;
  }
  const remains = change === "died" ? findCell(scene.frame, signal.cell) : undefined;
  if (remains === undefined || scene.run.sorts[remains.sort].kind !== "indirection") return "";
  const target = scene.frame.signals.find(({ cell }) => cell === referenceIn(remains.fields[0]));
  return `now an indirection to s${target?.number}`;
}

function signalNode(scene: Scene, row: SignalRow, role: GraphNode["role"]): GraphNode {
  const { change, signal } = row;
  const heap = heapOf(scene, change);
  const cell = findCell(heap.frame, signal.cell);
  const value = describeValue(heap, cell?.fields[HEAD]);
  const maker = cell === undefined ? "" : cell.text || makerOf(heap, cell);
  const remark = remarkOn(scene, row, value);
  return { role, change, label: `s${signal.number}`, maker, value, remark, cell };
}

function channelNode(scene: Scene, channel: number, id: number | undefined): GraphNode {
  const { event } = scene.moment;
  const cell = findCell(scene.frame, id) ?? findCell(scene.before, id);
  const maker = cell === undefined ? channelName(channel) : scene.run.sorts[cell.sort].name;
  const text = event?.channel === channel ? event.value : undefined;
  const value = text === undefined || maker === "timer" ? (text ?? "") : quote(text);
  const change = text === undefined ? "steady" : "updated";
  return { role: "channel", change, label: `ch${channel}`, maker, value, remark: "", cell };
}

/** `rows` is the whole list, and the stretch runs from `start` up to `end`. */
export function signalGraph(
  scene: Scene,
  rows: readonly SignalRow[],
  start: number,
  end: number,
): SignalGraph {
  // A cell may hold one signal before the step and another after it.
  const rowsOfCell = { before: new Map<number, number>(), now: new Map<number, number>() };
  rows.slice(0, end).forEach(({ change, signal }, index) => {
    if (change !== "appeared") rowsOfCell.before.set(signal.cell, index);
    if (change !== "died") rowsOfCell.now.set(signal.cell, index);
  });

  // A node's rank is its row. Channels come before every row.
  const nodeOfRank = new Map<number, GraphNode>();
  const found: GraphEdge[] = [];
  let outsideSources = 0;
  let omittedLinks = 0;

  function rankOf(source: Source, change: Change): number | undefined {
    if (source.kind === "channel") return Number.MIN_SAFE_INTEGER + source.channel;
    return rowsOfCell[change === "died" ? "before" : "now"].get(source.cell);
  }

  function addLink({ source, waits }: Link, to: number): boolean {
    const from = rankOf(source, rows[to].change);
    if (from === undefined || from >= to || found.length >= MAX_EDGES) return false;
    if (!nodeOfRank.has(from)) {
      if (outsideSources++ >= MAX_OUTSIDE_SOURCES) return false;
      const node =
        source.kind === "channel"
          ? channelNode(scene, source.channel, source.cell)
          : signalNode(scene, rows[from], "outside");
      nodeOfRank.set(from, node);
    }
    found.push({ from, to, waits });
    return true;
  }

  for (let rank = start; rank < Math.min(end, rows.length); rank++) {
    const node = signalNode(scene, rows[rank], "signal");
    nodeOfRank.set(rank, node);
    const links = node.cell ? linksOf(heapOf(scene, node.change), node.cell) : [];
    for (const link of links) if (!addLink(link, rank)) omittedLinks++;
  }

  const ranked = [...nodeOfRank].sort(([left], [right]) => left - right);
  const ranks = ranked.map(([rank]) => rank);
  const edges = found.map(({ from, to, waits }) => {
    return { from: ranks.indexOf(from), to: ranks.indexOf(to), waits };
  });
  return { nodes: ranked.map(([, node]) => node), edges, omittedLinks };
}
