/** The commands that look at the heap. */
import { formatPlace } from "../../../src/support/diagnostics/diagnostic.js";
import { counted } from "../../../src/support/diagnostics/wording.js";
import { FREED } from "../../heap/cell.js";
import { enumerationOfField } from "../../heap/enumerations.js";
import { liveCells } from "../../heap/heap.js";
import { listSignals } from "../../signals/list.js";
import { HEAD, TAIL } from "../../signals/node.js";
import type { SignalNode, State } from "../../model.js";
import { type Command, type Context, readLimit } from "../context.js";
import { elementFinder } from "../inspect/elements.js";
import { describeHolder, type Holder, holdingOf } from "../inspect/holders.js";
import { andMore, table } from "../inspect/table.js";
import { showValue } from "../inspect/values.js";
import { historyOf } from "../time/search.js";
import { lookUpCell, lookUpCellNumber, requireAllocated, visibleNames } from "./names.js";
import { describeEvent } from "./stop-view.js";

const MOST_ROWS = 30;

function heap({ timeline: { state } }: Context, operand: string): string[] {
  const limit = readLimit(operand, MOST_ROWS);
  const cells = liveCells(state);
  const { allocs, reuses, frees } = state.counters;
  const elementsOf = elementFinder(state);
  const rows = cells.slice(Math.max(0, cells.length - limit)).map((cell) => {
    const { allocatedAt: op } = cell;
    return [
      showValue(cell, "ref", 1, elementsOf(cell)),
      `count ${cell.count}`,
      op?.node ? formatPlace(op.node.place) : (op?.owner ?? ""),
    ];
  });
  const soFar = `${allocs} allocated, ${reuses} reused and ${frees} freed so far`;
  return [
    `${counted(cells.length, "cell")} live; ${soFar}.`,
    ...table(rows),
    ...andMore(cells.length, rows.length, "these are the newest, and `heap all` lists every one"),
  ];
}

function signalRow(state: State, node: SignalNode): string[] {
  const { id, count, fields, layout } = node.cell;
  const start = [`signal ${node.number}`, `#${id}`, `count ${count}`];
  if (state.step?.current === node) return [...start, "updating"];
  const status = node.updatedIn === state.epoch ? "updated" : node.due ? "due" : "";
  const head = showValue(fields[HEAD], layout.reprs[HEAD], 1, enumerationOfField(node.cell, HEAD));
  return [...start, status, `${head} :: ${showValue(fields[TAIL], "ref", 2)}`];
}

/** A long list is shown around the cursor. */
function signals({ timeline: { state } }: Context, operand: string): string[] {
  const limit = readLimit(operand, MOST_ROWS);
  const nodes = listSignals(state.signals);
  const { step } = state;
  const cursor = state.signals.cursor ? nodes.indexOf(state.signals.cursor) : nodes.length;
  const first = Math.max(0, Math.min(cursor - Math.ceil(limit / 2), nodes.length - limit));
  const rows = table(nodes.slice(first, first + limit).map((node) => signalRow(state, node)));
  const hidden = andMore(nodes.length, rows.length, "`signals all` lists every one");
  rows.splice(cursor - first, 0, "  ---- cursor: now above, earlier below ----");
  const when = step
    ? `in step ${state.counters.steps}, for ${describeEvent(step.event)}`
    : "outside a step";
  return [`${counted(nodes.length, "signal")}, ${when}:`, ...rows, ...hidden];
}

function verdict(count: number, held: number): string[] {
  if (count === held) return [];
  const difference = Math.abs(count - held);
  return count > held
    ? [`The count is ${difference} too high: a dec is missing, or an inc is one too many.`]
    : [`The count is ${difference} too low: an inc is missing, or a dec is one too many.`];
}

/** Reads `CELL [all]`. */
function splitAll(operand: string): { word: string; wantsAll: boolean } {
  const word = operand.replace(/\s+all$/, "");
  return { word, wantsAll: word !== operand };
}

function why(context: Context, operand: string): string[] {
  const { word, wantsAll } = splitAll(operand);
  const cell = lookUpCell(context, word);
  const { holders, borrowers } = holdingOf(context.timeline.state, cell);
  const limit = wantsAll ? Infinity : MOST_ROWS;
  const list = (all: readonly Holder[]): string[] => [
    ...all.slice(0, limit).map((holder) => `  ${describeHolder(holder)}`),
    ...andMore(all.length, limit, `\`why ${word} all\` lists every one`),
  ];
  const count = cell.count === FREED ? "is gone" : `has count ${cell.count}`;
  const shown = showValue(cell, "ref", 1, elementFinder(context.timeline.state)(cell));
  const heading = `${shown} ${count}, and ${counted(holders.length, "holder")}`;
  return [
    holders.length > 0 ? `${heading}:` : `${heading}.`,
    ...list(holders),
    ...(borrowers.length > 0 ? ["Borrowed by:", ...list(borrowers)] : []),
    ...verdict(cell.count, holders.length),
  ];
}

function history(context: Context, operand: string): string[] {
  const { word, wantsAll } = splitAll(operand);
  const id = lookUpCellNumber(context, word);
  requireAllocated(context, id);
  return historyOf(context.timeline, id, wantsAll ? Infinity : undefined).lines();
}

function counters({ timeline }: Context): string[] {
  return table(
    Object.entries(timeline.state.counters).map(([name, value]) => [name, String(value)]),
  );
}

export const CELL_COMMANDS: readonly Command[] = [
  { name: "heap", operand: "[N|all]", summary: "List the live cells with their counts", run: heap },
  {
    name: "signals",
    operand: "[N|all]",
    summary: "List the signals, with the cursor between now and earlier",
    run: signals,
  },
  {
    name: "why",
    operand: "CELL [all]",
    summary: "List who holds the cell, and compare that with its count",
    complete: visibleNames,
    run: why,
  },
  {
    name: "history",
    operand: "CELL [all]",
    summary: "List each alloc, inc, dec, reset, reuse and free of the cell",
    complete: visibleNames,
    run: history,
  },
  { name: "counters", summary: "Show the counters of --stats as they stand", run: counters },
];
